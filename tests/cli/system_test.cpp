// The command among streams, signals, launchers and other solvers.
#include <fmt/core.h>
#include <unistd.h>

#include <csignal>
#include <sstream>

#include "lambdaplan/verify.hpp"
#include "tests/support/command.hpp"
#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class InAShell : public testing::Test {
 protected:
  /// `plan` solves a tiny instance. `once FILE TEXT` waits for a text to show in a file.
  Finished run(const std::string& script) const {
    return run_script(scratch.path(""), R"(
        cp "$project"/tests/format1/spare.json tiny.json
        export TMPDIR=$PWD
        plan() { "$lambdaplan" spare tiny.json --quiet "$@"; }
        once() { until grep -qs "$2" "$1"; do sleep 0.01; done; }
    )" + script);
  }

  void expect_a_valid_plan(const std::string& text) const {
    EXPECT_THAT(verify(parse_plan(text)), testing::IsEmpty());
  }

  [[nodiscard]] std::string file(const std::string& name) const {
    return content_of(scratch.path(name));
  }

  Scratch scratch;
};

TEST_F(InAShell, AppendsToStandardOutputByItsName) {
  for (const std::string output :
       {"/dev/stdout >>log", "/dev/fd/1 | cat >>log", "/dev/fd/5 5>>log"}) {
    ASSERT_EQ(run("echo earlier >log; plan -o " + output).exit_code, 0);
    ASSERT_THAT(file("log"), testing::StartsWith("earlier\n"));
    expect_a_valid_plan(file("log").substr(8));
  }
}

TEST_F(InAShell, AnswersAPipesReaderWithoutAPlanToo) {
  const std::string reader = "rm -f pipe; mkfifo pipe; cat pipe >read & ";
  EXPECT_EQ(run(reader + "plan --capacity 1 -o pipe; code=$?; wait; exit $code").exit_code, 3);
  EXPECT_EQ(parse_plan(file("read")).status, Status::infeasible);
  // The reader may not be there yet, so the bad run is repeated until it is.
  EXPECT_EQ(run(reader + "while kill -0 $!; do plan --unit 0.37 -o pipe; done; wait $!").exit_code,
            0);
  EXPECT_EQ(file("read"), "");
}

TEST_F(InAShell, HearsASignalWhileNothingReadsItsPipe) {
  const Finished ended = run(R"(mkfifo pipe
      "$lambdaplan" spare tiny.json -o pipe 2>log & once log 'chose --backend'
      kill -TERM $!; wait $!; code=$?; cat lambdaplan-*.json; exit $code)");
  EXPECT_EQ(ended.exit_code, 2);
  EXPECT_THAT(file("log"), HasSubstr("the plan is saved as " + scratch.path("lambdaplan-")));
  expect_a_valid_plan(ended.out);
}

TEST_F(InAShell, SavesThePlanElsewhereIfItsPlaceFails) {
  const Finished ended = run("plan -o /dev/full; code=$?; cat lambdaplan-*.json; exit $code");
  EXPECT_EQ(ended.exit_code, 2);
  EXPECT_THAT(ended.err,
              testing::ContainsRegex("/dev/full: cannot write: .*; the plan is saved as"));
  expect_a_valid_plan(ended.out);
}

TEST_F(InAShell, FollowsADanglingLink) {
  ASSERT_EQ(
      run("mkdir a b; ln -s ../b/plan.json a/link; plan -o a/link && test -L a/link").exit_code, 0);
  expect_a_valid_plan(file("b/plan.json"));
  EXPECT_THAT(run("ln -s loop loop; plan -o loop").err, HasSubstr("loop: cannot write"));
}

TEST_F(InAShell, RefusesAnotherUsersFileInAStickyFolderBeforeSolving) {
  if (geteuid() != 0) GTEST_SKIP() << "only root can act as another user";
  const Finished ended = run(R"(chmod 1777 .; echo theirs >plan.json; chmod 666 plan.json tiny.json
      setpriv --reuid 65534 --inh-caps +dac_read_search --ambient-caps +dac_read_search true || exit 77
      setpriv --reuid 65534 --inh-caps +dac_read_search --ambient-caps +dac_read_search \
        env ASAN_OPTIONS=detect_leaks=0 "$lambdaplan" spare tiny.json -o plan.json)");
  if (ended.exit_code == 77) GTEST_SKIP() << ended.err;
  EXPECT_EQ(ended.exit_code, 2);
  EXPECT_THAT(ended.err, testing::AllOf(HasSubstr("another user's"), Not(HasSubstr("best plan"))));
  EXPECT_EQ(file("plan.json"), "theirs\n");
}

TEST_F(InAShell, SweepsAnInputThatCanBeReadOnlyOnce) {
  for (const std::string input : {"cat tiny.json | sweep /dev/stdin", "sweep <(cat tiny.json)",
                                  "mkfifo pipe; cat tiny.json >pipe & sweep pipe"}) {
    const Finished ended =
        run(R"(sweep() { "$lambdaplan" sweep spare "$1" --vary capacity=20,30 -o table.csv; }
        rm -rf table.*; )" +
            input);
    EXPECT_THAT(ended.out, HasSubstr("2 of 2 points")) << ended.err;
  }
}

TEST_F(InAShell, TakesItsThreadsFromTheEnvironment) {
  const auto threads = [&](const std::string& variables, const std::string& flag = "") {
    return *parse_plan(run(variables + " plan -o - " + flag).out).run.get<double>("threads");
  };
  EXPECT_EQ(threads("OMP_NUM_THREADS=5,2"), 5);
  EXPECT_EQ(threads("OMP_NUM_THREADS=5 OMP_THREAD_LIMIT=3"), 3);
  EXPECT_EQ(threads("OMP_NUM_THREADS=many OMP_THREAD_LIMIT=1"), 1);
  EXPECT_EQ(threads("OMP_NUM_THREADS=5", "--threads 2"), 2);
}

TEST_F(InAShell, NeedsNoOptionalLibraryAndNoSecondStart) {
  const Finished dynamic = run(R"(readelf --dynamic "$lambdaplan" | grep -E 'NEEDED|PATH')");
  EXPECT_THAT(dynamic.out, HasSubstr("libc.so"));
  EXPECT_THAT(dynamic.out, Not(testing::ContainsRegex(R"(libmpi|libcu|libgomp|\[:|::|:\])")));
  const Finished loaded = run(R"(unset OMP_WAIT_POLICY
      $(readelf -l "$lambdaplan" | sed -n 's/.*interpreter: \(.*\)]/\1/p') "$lambdaplan" spare tiny.json -o -)");
  expect_a_valid_plan(loaded.out);
}

/// A model on which HiGHS works for minutes without a callback.
const std::string deaf_solver = R"(
    "$lambdaplan" generate topology --nodes 40 -o large.json >/dev/null
    "$lambdaplan" topology large.json --method milp --paths 2 --time-limit 3000 -o plan.json 2>log &
    once log milp; sleep 3
)";

TEST_F(InAShell, EndsOnOneSignalWhileHighsIsDeaf) {
  EXPECT_EQ(run(deaf_solver + "kill -TERM $!; wait $!").exit_code, 0);
  expect_a_valid_plan(file("plan.json"));
  EXPECT_EQ(*parse_plan(file("plan.json")).run.find("stopped_by"), Value("interrupt"));
}

TEST_F(InAShell, DiesOfASecondSignal) {
  // With its output full, the command cannot end by itself.
  const Finished ended = run(R"(mkfifo pipe; exec 5<>pipe; timeout 0.2 cat /dev/zero >&5
      "$lambdaplan" spare tiny.json -o - >&5 2>log & once log 'chose --backend'
      kill -TERM $!; sleep 0.3; kill -0 $! && kill -TERM $! && wait $!)");
  EXPECT_EQ(ended.exit_code, 128 + SIGTERM);
}

TEST_F(InAShell, TakesABatchScriptForOneProcessAndWarnsOfTasksWithoutMpi) {
  const std::string sweep =
      R"( "$lambdaplan" sweep spare tiny.json --vary capacity=20 --quiet -o table.csv)";
  const Finished batch = run("SLURM_NTASKS=4 SLURM_PROCID=0" + sweep);
  EXPECT_THAT(batch.out, HasSubstr("1 of 1 point"));
  EXPECT_EQ(batch.err, "");
  EXPECT_THAT(run("SLURM_STEP_NUM_TASKS=4" + sweep).err, HasSubstr("srun --mpi=pmix"));
}

TEST_F(InAShell, SharesASweepUnderTheVariablesOfSrunAlone) {
  if (!has_mpi()) GTEST_SKIP() << "this build has no MPI";
  const Finished ended = run_on_ranks(
      2,
      {"sweep", "spare", project_file("tests/format1/spare.json"), "--vary", "capacity=20,30", "-o",
       scratch.path("table.csv")},
      {"env", "-u", "OMPI_COMM_WORLD_SIZE", "-u", "OMPI_COMM_WORLD_LOCAL_RANK", "SLURM_NTASKS=2"});
  EXPECT_EQ(ended.exit_code, 0) << ended.err;
  EXPECT_THAT(ended.out, HasSubstr("2 of 2 points"));
  EXPECT_EQ(ended.out.find("2 of 2 points"), ended.out.rfind("2 of 2 points"));
}

TEST_F(InAShell, LetsARankSleepOnceItsPointsAreDone) {
  if (!has_mpi()) GTEST_SKIP() << "this build has no MPI";
  const std::string counting =
      R"(TIMEFORMAT='%U %S %R'; { time "$@" 2>&3; } 3>&2 2>"$0$PMIX_RANK")";
  const Finished ended = run_on_ranks(
      2,
      {"sweep", "simulate", project_file("tests/format1/simulate.json"), "--requests", "1e12",
       "--threads", "1", "--vary", "time_limit=4,0.1", "-o", scratch.path("table.csv")},
      {"bash", "-c", counting, scratch.path("times")});
  ASSERT_EQ(ended.exit_code, 0) << ended.err;
  double user = 0;
  double system = 0;
  double elapsed = 0;
  std::istringstream(file("times1")) >> user >> system >> elapsed;
  EXPECT_LT(user + system, elapsed / 3);
}

class OtherSolvers : public InAShell {
 protected:
  void SetUp() override {
    if (run("command -v cbc && command -v glpsol").exit_code != 0)
      GTEST_SKIP() << "CBC or GLPK is not installed";
  }

  /// What CBC and GLPK make of the export, divided by the factor that it states.
  std::vector<double> optima(const std::string& words) const {
    const Finished ended = run(R"("$lambdaplan" )" + words + R"( --export-mps model.mps >&2
        sed -n 's/^\* The objective is \([^ ]*\) times.*/\1/p' model.mps | grep . || echo 1
        cbc model.mps solve solution cbc.txt >&2 && sed -n 's/^Optimal - objective value//p' cbc.txt
        glpsol --freemps model.mps -w glpk.txt >&2 && awk '$1 == "s" && $5 == "o" { print $6 }' glpk.txt)");
    std::istringstream figures(ended.out);
    double factor = 0;
    figures >> factor;
    std::vector<double> found;
    for (double optimum = 0; figures >> optimum;) found.push_back(optimum / factor);
    return found;
  }

  void expect_our_optimum(const std::string& words) const {
    const double ours =
        *parse_plan(run(R"("$lambdaplan" )" + words + " --gap 1e-7 -o -").out).objective;
    const auto is_ours = testing::DoubleNear(ours, 1e-5 * ours);
    EXPECT_THAT(optima(words), testing::ElementsAre(is_ours, is_ours)) << words;
  }
};

TEST_F(OtherSolvers, FindOurOptimaInEveryExport) {
  for (const char* const model : {"groom", "topology", "multiperiod", "flexgrid", "spare"}) {
    expect_our_optimum(fmt::format(R"({0} "$project"/tests/format1/{0}.json)", model));
  }
  expect_our_optimum(R"(wireless "$project"/tests/format1/wireless.json --slots 3)");
}

TEST_F(OtherSolvers, FindOurOptimaWhereCostsAreTiny) {
  expect_our_optimum("spare tiny.json --increment-rate 1e-7 --decrement-rate 2e-7");
  expect_our_optimum("spare tiny.json --capacity 45 --decrement-rate 3");
  expect_our_optimum(
      R"(multiperiod "$project"/tests/format1/multiperiod.json --packet-cost 3e-9 --switch-cost 1e-9 --lightpath-cost 1e-9)");
  EXPECT_THAT(run("plan --increment-rate 1e-7 --decrement-rate 2e-7 --export-mps model.mps").err,
              testing::ContainsRegex("the exported objective is 1e\\+[0-9]+ times"));
}

}  // namespace
}  // namespace lambdaplan::test
