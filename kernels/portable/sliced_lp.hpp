// First-order steps on a program that is already on the back end.
#pragma once

#include "kernels/first_order_lp.hpp"
#include "kernels/portable/machine.hpp"

namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND {

/// A `LinearProgram` on the back end.
struct Program {
  Span<LinearProgram::Row> rows;
  Span<LinearProgram::Group> groups;
  Span<LinearProgram::Column> columns;
  Span<LinearProgram::Entry> entries;
};

/// The sizes of a part of a program, or where it starts.
struct Extent {
  constexpr Extent operator+(const Extent& other) const {
    return {rows + other.rows, groups + other.groups, columns + other.columns,
            entries + other.entries};
  }

  int rows;
  int groups;
  int columns;
  int entries;
};

/// The rows or the columns, in sliced ELL form. Each lane of a slice holds a row, or a group with
/// its columns one behind the other. Lanes of like shape share a slice, so there is little padding.
struct Side {
  /// The rows or groups by shape, which is lane by lane.
  Span<int> order;
  /// Where each slice starts among the slots (`columns`) and the entries.
  Span<Extent> start;
  /// Of each row or column.
  Span<int> slot_of;

  /// By slot. The constant is the limit or the gain.
  Span<float> constant;
  Span<float> step;
  Span<float> value;
  Span<float> anchor;

  /// By entry: a slot of the other side.
  Span<int> index;
  Span<float> coefficient;
};

struct SlicedProgram {
  Side rows;
  Side columns;
  /// By lane of the columns' side.
  Span<float> least;
  Span<float> most;
  /// By slot: the point that the rows see.
  Span<float> reflected;

  /// The transpose: the entries by row, and the column of each.
  Span<int> first_of_row;
  Span<int> by_row;
  Span<int> column_of;
};

class SlicedLp {
 public:
  explicit SlicedLp(Machine& machine) : machine_(machine) {}

  void load(const Program& program);
  void iterate(int steps);
  void read(const Program& program);

 private:
  void make_room(Side& side);

  Machine& machine_;
  SlicedProgram lp_;
  Span<int> keys_;
  Span<int> first_of_key_;
};

}  // namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND
