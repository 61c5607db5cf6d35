// What is worth showing of a plan, apart from how it is drawn or written.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "lambdaplan/report.hpp"

namespace lambdaplan::report {

/// The rows with the highest numbers above 0 in a column, under another name.
Table highest(const Table& table, std::string title, std::string_view column);

struct Map {
  struct Stroke {
    int source;
    int target;
    /// From 0 to 1.
    double load;
    std::string name;
  };

  std::string caption;
  std::vector<Stroke> strokes = {};
  /// Shows only the nodes that the strokes touch, laid out on their own.
  bool is_part = false;
};

struct Bars {
  struct Bar {
    std::string label;
    /// Stacked, in the order of `parts`.
    std::vector<double> lengths;
    double half_width = 0;
  };

  std::string caption;
  std::vector<std::string> parts;
  std::vector<Bar> bars = {};
};

struct Curves {
  struct Series {
    std::string name;
    std::vector<std::pair<double, double>> points = {};
  };

  std::string caption;
  std::string x_name;
  std::vector<Series> series = {};
  /// Each value holds until the next, and the range is that of the later values.
  bool converges = false;
  /// What x = 0, 1, ... stand for, if not for themselves.
  std::vector<std::string> x_labels = {};
};

struct Grid {
  struct Row {
    std::string label;
    /// Loads from 0 to 1, or else 1 plus the index into `categories`. A cell of 0 is blank.
    std::vector<double> cells;
  };

  std::string caption;
  std::string x_name;
  /// Of each column, in the units of the axis.
  std::vector<double> widths;
  std::vector<Row> rows = {};
  std::vector<std::string> categories = {};
};

struct Picture {
  std::string title;
  std::variant<Map, Bars, Curves, Grid, Table> content;
};

struct Content {
  /// In a planner's words.
  std::string objective_name;
  /// Further numbers that sum up the plan.
  Fields figures = {};
  Map map = {};
  std::vector<Picture> pictures = {};
  std::vector<Table> bottlenecks = {};
  /// Absent where the model carries all traffic.
  std::optional<Table> rejected = {};
  /// The whole plan.
  std::vector<Table> tables = {};
};

/// The plan must have passed `verify`.
Content content_of(const SavedPlan& plan);

}  // namespace lambdaplan::report
