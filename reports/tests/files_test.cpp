// Files appear whole or not at all.
#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <csignal>

#include "reports/fields/fields.hpp"
#include "reports/pages/publish.hpp"
#include "reports/record/json.hpp"
#include "reports/tests/support.hpp"

namespace shoal::reports::testing {

using Catch::Contains;

TEST_CASE("a full disk leaves the earlier files, and nothing else") {
  const Folder folder;
  write_file(folder.path / "report.json", "earlier");
  write_file(folder.path / "fields.nc", "earlier");
  write_file(folder.path / "fields.csv", "earlier");
  CHECK(fails_on_full_disk(0, [&] { prepare_folder(folder.path); }));
  CHECK(fails_on_full_disk(100, [&] { publish(sample_report(), folder.path); }));
  CHECK(fails_on_full_disk(100, [&] { write_sample_fields(FieldFormat::csv, folder); }));
  const Folder roomy;
  write_sample_fields(FieldFormat::netcdf, roomy);
  for (const rlim_t bytes : {std::size_t{100}, roomy.read("fields.nc").size() - 1}) {
    CHECK(fails_on_full_disk(bytes, [&] { write_sample_fields(FieldFormat::netcdf, folder); }));
  }
  for (const char* name : {"report.json", "fields.nc", "fields.csv"})
    CHECK(folder.read(name) == "earlier");
  CHECK(folder.entries() == 3);
}

TEST_CASE("a kill leaves the earlier file, and the next run sweeps up only after the dead") {
  const Folder folder;
  const std::string large(100'000, 'x');
  write_file(folder.path / "a", "earlier");
  if (const pid_t child = fork(); child != 0) {
    waitpid(child, nullptr, 0);
  } else {
    PendingFile pending(folder.path / "a");
    pending.write(large);
    raise(SIGKILL);
  }
  CHECK(folder.read("a") == "earlier");
  CHECK(folder.entries() == 2);
  PendingFile living(folder.path / "b");
  living.write(large);
  prepare_folder(folder.path);
  living.commit();
  CHECK(folder.read("b") == large);
  CHECK(folder.entries() == 2);
}

TEST_CASE("a link is written through, and a folder is never replaced") {
  const Folder folder;
  write_file(folder.path / "file", "earlier");
  std::filesystem::create_symlink("file", folder.path / "link");
  write_file(folder.path / "link", "later");
  CHECK(folder.read("file") == "later");
  CHECK_THROWS_WITH(prepare_file(folder.path), Contains("not a regular file"));
  CHECK_THROWS_WITH(prepare_folder(folder.path / "file" / "out"), Contains("cannot create"));
}

}  // namespace shoal::reports::testing
