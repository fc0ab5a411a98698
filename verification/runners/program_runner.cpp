#include "verification/runners/program_runner.hpp"

#include "verification/input/text.hpp"
#include "verification/measures/checks.hpp"
#include "verification/runners/solver_process.hpp"
#include "verification/runners/task.hpp"

namespace shoal::verification {
namespace {

// What some formats keep beside the file that holds the depth.
bool is_companion(const std::filesystem::path& file) {
  const std::string ending = lower_case(file.extension().string());
  const bool frame =
      ending.size() > 2 && is_among(ending.substr(0, 2), {".t", ".b", ".a"}) && is_digit(ending[2]);
  return frame || is_face_table(file) ||
         is_among(ending, {".prj", ".xml", ".tfw", ".wld", ".vx", ".vy", ".elev", ".log", ".png"});
}

// The file STEM.*, if there is one.
std::optional<std::filesystem::path> output_in(const std::filesystem::path& folder,
                                               const std::string& stem) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().filename().string().starts_with(stem + '.')) files.push_back(entry.path());
  }
  if (files.size() > 1) std::erase_if(files, is_companion);
  if (files.size() > 1) refuse(folder.string(), "has several files {}.*; write one", stem);
  return files.empty() ? std::nullopt : std::optional(files[0]);
}

GradedField result_in(const std::filesystem::path& folder, const Case& subject, Sampling sampling) {
  const auto result = output_in(folder, "result"), start = output_in(folder, "result-start");
  if (!result) refuse(folder.string(), "has no result.* with the fields");
  GradedField field = read_field(*result, subject, {{subject.end_time}, sampling});
  if (start) take_start(field, read_field(*start, subject, {{0}, sampling}));
  return field;
}

}  // namespace

TaskRunner::Attempt ProgramRunner::attempt(const Case& subject, const Request& request) {
  const Cells cells = request.cells;
  const auto folder = absolute(request.folder.empty()
                                   ? options_.folder / reports::file_stem(subject.name) /
                                         mesh_name(cells)
                                   : request.folder),
             log = folder / "solver.log";
  std::vector<std::string> needs = write_task(folder, subject, cells, options_.sampling),
                           words = options_.command;
  words.push_back(folder.string());
  const SolverExit exit = run_solver(words, log, options_.timeout, options_.cancel);
  return {std::move(needs), exit, end_of_log(log),
          [this, folder, &subject] { return result_in(folder, subject, options_.sampling); }};
}

Answer TaskRunner::run(const Case& subject, const Request& request) {
  using Status = Answer::Status;
  const Cells cells = request.cells;
  const auto unanswered = [&](Status status, const std::string& reason, const std::string& detail) {
    Answer answer{status, reason, detail};
    answer.run.case_name = subject.name;
    answer.run.scheme = name();
    answer.run.cells = cells;
    answer.run.end_time = subject.end_time;
    return answer;
  };
  Attempt made;
  try {
    made = attempt(subject, request);
  } catch (const Undescribable& refusal) {
    Answer answer = unanswered(Status::skipped, "no task can describe it", refusal.what());
    answer.posed = false;
    return answer;
  }
  auto& [needs, exit, account, result] = made;

  const auto failed = [&](const std::string& reason, const std::string& fault) {
    return unanswered(Status::failed, reason, fault + ". " + made.account);
  };
  Answer answer;
  if (exit.unsupported) {
    const std::string reason = skip_reason(needs, taken_);
    answer = unanswered(Status::skipped, reason, "The solver skips the case: " + reason);
  } else if (!exit.fault.empty()) {
    answer = failed(exit.fault, "The solver " + exit.fault);
  } else {
    try {
      answer = answer_with(result(), subject, cells, name());
    } catch (const std::runtime_error& refusal) {
      answer = failed("no result to grade", refusal.what());
    }
  }
  if (!exit.unsupported) taken_.insert(needs.begin(), needs.end());
  answer.needs = std::move(needs);
  answer.run.seconds = exit.seconds;
  return answer;
}

}  // namespace shoal::verification
