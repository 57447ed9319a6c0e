// femconv as a process: what it does when the system gets in its way, and on a terminal.

#ifndef _WIN32

#include "femconv/shell.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <thread>

namespace gwio::testing {
namespace {

// Starts femconv in the folder. `prepare` runs in the new process first.
pid_t start(const Shell& shell, std::vector<const char*> words,
            const std::function<void()>& prepare) {
  words.insert(words.begin(), "femconv");
  words.push_back(nullptr);
  const pid_t child = fork();
  if (child != 0) return child;
  if (chdir(shell.folder.path().c_str()) == 0) {
    prepare();
    execv(GWIO_FEMCONV, const_cast<char**>(words.data()));
  }
  _exit(127);
}

int exit_status(pid_t child) {
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  REQUIRE(WIFEXITED(status));
  return WEXITSTATUS(status);
}

// What femconv shows on a terminal.
std::string on_terminal(const Shell& shell, const std::vector<const char*>& words, bool no_colour) {
  const int screen = posix_openpt(O_RDWR | O_NOCTTY);
  REQUIRE((screen >= 0 && grantpt(screen) == 0 && unlockpt(screen) == 0));
  const int device = open(ptsname(screen), O_RDWR | O_NOCTTY);
  const pid_t child = start(shell, words, [&] {
    dup2(device, STDERR_FILENO);
    setenv("TERM", "xterm", 1);
    no_colour ? setenv("NO_COLOR", "1", 1) : unsetenv("NO_COLOR");
  });
  close(device);
  std::string shown;
  for (char c = 0; ::read(screen, &c, 1) == 1;) shown += c;
  close(screen);
  exit_status(child);
  return shown;
}

}  // namespace

TEST_CASE("a full disk leaves an earlier deck, and the input, as they were") {
  const Shell femconv;
  write(flow_model(grid(ElementType::triangle, {30, 30, 1})), femconv.folder / "large.fem");
  REQUIRE(femconv("convert site.fem deck.ini --to flow123d").status == 0);
  const std::string before = femconv.contents();
  for (const std::string output : {"deck.ini --to flow123d", "large.fem"}) {
    const Outcome outcome = femconv("convert large.fem " + output, "ulimit -f 8");
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Catch::Contains("cannot write"));
    CHECK((femconv.contents() == before));
  }
}

TEST_CASE("an interrupt leaves an earlier series as it was") {
  Shell femconv;
  const Field head = Field::of(Quantity::hydraulic_head, Location::nodes, Unit("m"), 10, 11);
  femconv.model.results = make_results({{0, 0, {head}}});
  write(femconv.model, femconv.folder / "run.pvd");
  std::vector<Step> steps;
  for (Id s = 0; s < 2000; ++s) steps.push_back({s, static_cast<double>(s), {head}});
  femconv.model.results = make_results(std::move(steps));
  write(femconv.model, femconv.folder / "run.dac");
  const std::string before = femconv.contents();

  const pid_t child = start(femconv, {"convert", "run.dac", "run.pvd"},
                            [] { dup2(open("/dev/null", O_WRONLY), STDERR_FILENO); });
  const auto is_writing = [&] { return femconv.folder.names().front().starts_with(".gwio-"); };
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!is_writing() && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
  kill(child, SIGINT);
  CHECK(exit_status(child) == 2);
  CHECK((femconv.contents() == before));
}

TEST_CASE("messages have colour only on a terminal") {
  const Shell femconv;
  CHECK_THAT(on_terminal(femconv, {"info", "none.fem"}, false),
             Catch::Contains("\x1b[1;31merror:"));
  for (const std::string& plain :
       {on_terminal(femconv, {"info", "none.fem"}, true), femconv("info none.fem").err}) {
    CHECK_THAT(plain, Catch::StartsWith("none.fem: error:") && !Catch::Contains("\x1b"));
  }
}

}  // namespace gwio::testing

#endif
