#include <filesystem>

#include "base/text.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/files.hpp"
#include "cli/flags.hpp"
#include "io/formats.hpp"
#include "lambdaplan/verify.hpp"
#include "report/pages.hpp"
#include "report/spreadsheet.hpp"
#include "schema/plan.hpp"

namespace lambdaplan::cli {
namespace {

constexpr Setting page{.name = flag::output.name,
                       .help = "Where to write the page; - is standard output",
                       .kind = Kind::text};

void write_page(const Destination& output, const std::string& html) {
  output.write(html);
  if (output.given() && !output.is_standard_output()) {
    print(Lines{"the page is written to " + output.path()});
  }
}

Exit run_report(const Arguments& arguments) {
  const Destination output(arguments, flag::output);
  const TableFolder tables(arguments);
  Notes notes;
  const std::string text = io::read_text(arguments.file, notes);
  if (!io::is_json(text)) {
    if (tables.given()) refuse("--csv needs a plan, which is a JSON file");
    Table table = at_place(arguments.file, [&] { return report::read_sweep_table(text); });
    table.name = std::filesystem::path(arguments.file).stem();
    write_page(output, report::sweep_page(table));
    return Exit::done;
  }
  const SavedPlan plan = load_plan(arguments, text, notes);
  return at_place(arguments.file, [&] {
    const Lines violations = verify(plan);
    if (has_plan(plan) && !violations.empty()) {
      complain("violation", violations.front());
      return Exit::violation;
    }
    if (output.given() || !tables.given()) write_page(output, report::plan_page(plan));
    tables.write(plan);
    if (tables.given() && !output.is_standard_output()) {
      print(Lines{"the tables are written to " + tables.path()});
    }
    return Exit::done;
  });
}

}  // namespace

Command report_command() {
  return {"report",
          "Shows a plan, or the table of a sweep, as one self-contained page",
          "The plan, or the table",
          {{"Options", {&page, &flag::csv, &flag::instance, &flag::quiet}}},
          run_report};
}

}  // namespace lambdaplan::cli
