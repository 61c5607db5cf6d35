#include "tests/support/command.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

#include <csignal>
#include <thread>
#include <utility>

#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

Finished run(std::vector<std::string> words, const std::vector<std::string>& arguments,
             int signal = 0, const std::string& cue = "") {
  const Scratch scratch;
  const std::string out = scratch.write("out", "");
  const std::string err = scratch.write("err", "");
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> argv(words.size() + 1);
  for (std::size_t word = 0; word < words.size(); ++word) argv[word] = words[word].data();

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out.c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err.c_str(), O_WRONLY, 0);
  pid_t child = 0;
  const int failure = posix_spawn(&child, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw std::runtime_error("cannot start " + words[0]);

  int status = 0;
  while (waitpid(child, &status, signal != 0 ? WNOHANG : 0) == 0) {
    if (content_of(err).find(cue) != std::string::npos) {
      kill(child, std::exchange(signal, 0));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), content_of(out),
          content_of(err)};
}

}  // namespace

Finished run_command(const std::vector<std::string>& arguments, int signal,
                     const std::string& cue) {
  return run({LAMBDAPLAN_COMMAND}, arguments, signal, cue);
}

Finished run_limited(const std::string& limit, const std::vector<std::string>& arguments) {
  return run({"/bin/sh", "-c", "ulimit " + limit + R"( && exec "$0" "$@")", LAMBDAPLAN_COMMAND},
             arguments);
}

Finished run_script(const std::string& folder, const std::string& script) {
  return run({"/bin/bash", "-c", "lambdaplan=$0 project=$1; cd \"$2\" || exit\n" + script},
             {LAMBDAPLAN_COMMAND, LAMBDAPLAN_SOURCE_DIR, folder});
}

bool has_mpi() { return !std::string_view(LAMBDAPLAN_MPIRUN).empty(); }

Finished run_on_ranks(int ranks, const std::vector<std::string>& arguments,
                      const std::vector<std::string>& wrapper) {
  // Runs that start at once must not race to make the same folder for Open MPI.
  const Scratch folder;
  std::vector<std::string> words{
      LAMBDAPLAN_MPIRUN,    "--allow-run-as-root", "--oversubscribe", "--timeout", "300", "-n",
      std::to_string(ranks)};
  for (const auto& [name, value] : {std::pair<std::string, std::string>("plm", "isolated"),
                                    {"pml", "ob1"},
                                    {"btl", "self,tcp"},
                                    {"btl_tcp_if_include", "lo"},
                                    {"oob_tcp_if_include", "lo"},
                                    {"orte_tmpdir_base", folder.path("")}}) {
    words.insert(words.end(), {"--mca", name, value});
  }
  words.insert(words.end(), wrapper.begin(), wrapper.end());
  words.emplace_back(LAMBDAPLAN_COMMAND);
  return run(std::move(words), arguments);
}

}  // namespace lambdaplan::test
