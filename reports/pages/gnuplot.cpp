#include "reports/pages/gnuplot.hpp"

#include <gnuplot-iostream.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <stdexcept>
#include <thread>
#include <utility>

#include "reports/text.hpp"

namespace shoal::reports {
namespace {

constexpr std::chrono::seconds gnuplot_patience(120);

[[noreturn]] void refuse_scratch() {
  throw std::runtime_error(std::string("cannot use a temporary file: ") + std::strerror(errno));
}

// A nameless file. Unlike a pipe it cannot block us, or kill us when gnuplot dies.
class Scratch {
 public:
  Scratch() : stream_(std::tmpfile()) {
    if (stream_ == nullptr) refuse_scratch();
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { std::fclose(stream_); }

  int descriptor() const { return fileno(stream_); }
  std::string contents() const {
    std::string bytes(static_cast<std::size_t>(lseek(descriptor(), 0, SEEK_END)), '\0');
    if (pread(descriptor(), bytes.data(), bytes.size(), 0) != std::ssize(bytes)) refuse_scratch();
    return bytes;
  }

 private:
  std::FILE* stream_;
};

void send_scripts(std::span<const Script> scripts, const Scratch& file) {
  std::FILE* stream = fdopen(dup(file.descriptor()), "wb");
  if (stream == nullptr) refuse_scratch();
  Gnuplot gnuplot(stream);  // closes it
  for (const Script& script : scripts) {
    gnuplot << "reset\n" << script.commands << '\n';
    for (const auto& values : script.data) {  // the stream would copy a map in thousands of pieces
      const auto bytes = std::as_bytes(std::span(values));
      if (!gnuplot.flush() ||
          write(file.descriptor(), bytes.data(), bytes.size()) != std::ssize(bytes))
        refuse_scratch();
    }
    gnuplot << "\nunset output\n";  // ends the file
  }
  if (!gnuplot.flush()) refuse_scratch();
  lseek(file.descriptor(), 0, SEEK_SET);
}

pid_t start_gnuplot(const std::array<Scratch, 3>& streams) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  int target = 0;
  for (const Scratch& stream : streams) {
    posix_spawn_file_actions_adddup2(&actions, stream.descriptor(), target++);
  }
  std::string program = "gnuplot", no_startup_file = "--default-settings";
  const std::array<char*, 3> arguments = {program.data(), no_startup_file.data(), nullptr};
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error == ENOENT) {
    throw std::runtime_error("gnuplot is not installed (on Debian: apt install gnuplot-nox)");
  }
  if (error != 0)
    throw std::runtime_error(std::string("cannot start gnuplot: ") + std::strerror(error));
  return child;
}

int wait_for_gnuplot(pid_t child) {
  const auto deadline = std::chrono::steady_clock::now() + gnuplot_patience;
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (std::chrono::steady_clock::now() > deadline) kill(child, SIGKILL);
    std::this_thread::sleep_for(std::chrono::milliseconds(3));
  }
  return status;
}

// The whole PNGs at the start of `bytes`. Each is a signature, and chunks up to one named IEND.
std::vector<std::string> pngs_in(std::string_view bytes) {
  constexpr std::size_t signature = 8, frame = 12;  // of a chunk: its length, name and checksum
  std::vector<std::string> pngs;
  for (std::size_t end = signature; bytes.starts_with("\x89PNG") && end + frame <= bytes.size();) {
    const bool last = bytes.substr(end + 4, 4) == "IEND";
    std::size_t length = 0;
    for (const char byte : bytes.substr(end, 4))
      length = length << 8U | static_cast<unsigned char>(byte);
    end += frame + (last ? 0 : length);
    if (!last) continue;
    pngs.emplace_back(bytes.substr(0, end));
    bytes.remove_prefix(std::exchange(end, signature));
  }
  return pngs;
}

// The files in `bytes` that run from `first` to `last`.
std::vector<std::string> files_in(std::string_view bytes, std::string_view first,
                                  std::string_view last) {
  std::vector<std::string> files;
  for (std::size_t start = 0; (start = bytes.find(first, start)) != std::string_view::npos;) {
    const std::size_t end = bytes.find(last, start);
    if (end == std::string_view::npos) break;
    files.emplace_back(bytes.substr(start, end + last.size() - start));
    start = end;
  }
  return files;
}

// gnuplot leaves "&#x" and "]]>" in a label as they are, and lets viewers blur the cells of a map.
std::string mended_svg(std::string svg) {
  using Change = std::pair<std::string_view, std::string_view>;
  for (const auto& [from, to] : {Change{"&#x", "&amp;#x"}, Change{"]]>", "]]&gt;"},
                                 Change{"<image ", "<image style='image-rendering:pixelated' "}}) {
    for (std::size_t k = 0; (k = svg.find(from, k)) != std::string::npos; k += to.size())
      svg.replace(k, from.size(), to);
  }
  return svg;
}

std::vector<std::string> pictures_in(std::string_view bytes, FigureFormat format) {
  if (format == FigureFormat::png) return pngs_in(bytes);
  if (format == FigureFormat::pdf) return files_in(bytes, "%PDF-", "\n%%EOF\n");
  std::vector<std::string> svgs = files_in(bytes, "<?xml", "</svg>\n");
  for (std::string& svg : svgs) svg = mended_svg(std::move(svg));
  return svgs;
}

}  // namespace

std::vector<std::string> run_gnuplot(std::span<const Script> scripts, FigureFormat format) {
  const std::array<Scratch, 3> streams;  // its standard input, output and error
  send_scripts(scripts, streams[0]);
  const int status = wait_for_gnuplot(start_gnuplot(streams));
  if (WIFSIGNALED(status)) {
    throw std::runtime_error("gnuplot died of signal " + std::to_string(WTERMSIG(status)));
  }
  std::vector<std::string> files = pictures_in(streams[1].contents(), format);
  if (status == 0 && files.size() == scripts.size()) return files;
  std::string complaint = streams[2].contents();
  complaint.erase(complaint.find_last_not_of(" \t\n") + 1);
  complaint.erase(0, complaint.rfind('\n') + 1);
  complaint.erase(0, complaint.find_first_not_of(" \t"));
  throw std::runtime_error(complaint.empty()
                               ? "gnuplot gave no picture"
                               : "gnuplot failed: " + printable(complaint.substr(0, 200)));
}

}  // namespace shoal::reports
