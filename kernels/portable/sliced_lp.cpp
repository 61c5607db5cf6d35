#include "kernels/portable/sliced_lp.hpp"

#include <cmath>

#include "kernels/portable/kernels.hpp"

namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND {
namespace {

using Real = Lanes::Real;

constexpr int length_classes = 128;
constexpr int group_classes = 32;
constexpr float least_weight = 1e-9F;

/// Longest first. Short lengths have a class each, and long ones four to an octave.
LAMBDAPLAN_STEP int class_of(int length) {
  int octaves = 0;
  for (; length >= 8; length /= 2) ++octaves;
  return length_classes - 1 - (4 * octaves + length);
}

LAMBDAPLAN_STEP int longest_column(const Program& program, const LinearProgram::Group& group) {
  int longest = 0;
  for (int rank = 0; rank < group.columns; ++rank) {
    longest = std::max(longest, program.columns[group.first_column + rank].entries);
  }
  return longest;
}

LAMBDAPLAN_STEP void key_entries(int index, const Program& program, const SlicedProgram& lp,
                                 const Span<int>& keys) {
  const LinearProgram::Column column = program.columns[index];
  for (int entry = column.first_entry; entry < column.first_entry + column.entries; ++entry) {
    keys[entry] = program.entries[entry].row;
    lp.column_of[entry] = index;
  }
}

LAMBDAPLAN_STEP void key_row(int row, const SlicedProgram& lp, const Span<int>& keys) {
  keys[row] = class_of(lp.first_of_row[row + 1] - lp.first_of_row[row]);
}

LAMBDAPLAN_STEP void key_group(int index, const Program& program, const Span<int>& keys) {
  const LinearProgram::Group group = program.groups[index];
  keys[index] = class_of(longest_column(program, group)) * group_classes +
                std::max(0, group_classes - 1 - group.columns);
}

LAMBDAPLAN_STEP void measure_rows(int slice, const SlicedProgram& lp) {
  int width = 0;
  const int end = std::min(lp.rows.order.size, (slice + 1) * lane_count);
  for (int lane = slice * lane_count; lane < end; ++lane) {
    const int row = lp.rows.order[lane];
    lp.rows.slot_of[row] = lane;
    width = std::max(width, lp.first_of_row[row + 1] - lp.first_of_row[row]);
  }
  lp.rows.start[slice] = {0, 0, lane_count, width * lane_count};
}

LAMBDAPLAN_STEP void measure_groups(int slice, const Program& program, const Side& side) {
  int depth = 1;
  int width = 0;
  const int end = std::min(side.order.size, (slice + 1) * lane_count);
  for (int lane = slice * lane_count; lane < end; ++lane) {
    const LinearProgram::Group group = program.groups[side.order[lane]];
    depth = std::max(depth, group.columns);
    width = std::max(width, longest_column(program, group));
  }
  side.start[slice] = {0, 0, depth * lane_count, depth * width * lane_count};
}

/// A variable's step is its scale over the scales that its entries meet.
LAMBDAPLAN_STEP void lay_group(int lane, const Program& program, const SlicedProgram& lp) {
  const Side& side = lp.columns;
  const Extent start = side.start[lane / lane_count];
  const Extent end = side.start[lane / lane_count + 1];
  const int width = (end.entries - start.entries) / (end.columns - start.columns);
  const auto group =
      lane < side.order.size ? program.groups[side.order[lane]] : LinearProgram::Group{};
  lp.least[lane] = group.least;
  lp.most[lane] = group.most;
  int place = start.entries + lane % lane_count;
  for (int slot = start.columns + lane % lane_count, rank = 0; slot < end.columns;
       slot += lane_count, ++rank) {
    LinearProgram::Column column{};
    if (rank < group.columns) {
      column = program.columns[group.first_column + rank];
      side.slot_of[group.first_column + rank] = slot;
    }
    // Any step suits a column without entries, but a huge one would drown its group in rounding.
    float weight = column.entries > 0 ? least_weight : 1;
    for (int entry = 0; entry < width; ++entry, place += lane_count) {
      side.index[place] = 0;
      side.coefficient[place] = 0;
      if (entry >= column.entries) continue;
      const auto [row, coefficient] = program.entries[column.first_entry + entry];
      side.index[place] = lp.rows.slot_of[row];
      side.coefficient[place] = coefficient;
      weight += program.rows[row].scale * std::fabs(coefficient);
    }
    side.constant[slot] = column.gain;
    side.step[slot] = column.scale / weight;
    side.value[slot] = side.anchor[slot] = column.value;
  }
}

LAMBDAPLAN_STEP void lay_row(int slot, const Program& program, const SlicedProgram& lp) {
  const Side& side = lp.rows;
  LinearProgram::Row row{};
  int place = side.start[slot / lane_count].entries + slot % lane_count;
  float weight = least_weight;
  if (slot < side.order.size) {
    const int index = side.order[slot];
    row = program.rows[index];
    for (int at = lp.first_of_row[index]; at < lp.first_of_row[index + 1]; ++at) {
      const int column = lp.column_of[lp.by_row[at]];
      const float coefficient = program.entries[lp.by_row[at]].coefficient;
      side.index[place] = lp.columns.slot_of[column];
      side.coefficient[place] = coefficient;
      weight += program.columns[column].scale * std::fabs(coefficient);
      place += lane_count;
    }
  }
  for (; place < side.start[slot / lane_count + 1].entries; place += lane_count) {
    side.index[place] = 0;
    side.coefficient[place] = 0;
  }
  side.constant[slot] = row.limit;
  side.step[slot] = row.scale / weight;
  side.value[slot] = side.anchor[slot] = row.price;
}

LAMBDAPLAN_STEP Real positive(Real value) { return value > 0 ? value : Real{}; }

LAMBDAPLAN_STEP Real product(Lanes lanes, const Side& side, int first, int end,
                             const float* vector) {
  Real sum{};
  for (int entry = first; entry < end; entry += lane_count) {
    sum += lanes.load(side.coefficient[entry]) * lanes.gather(vector, side.index[entry]);
  }
  return sum;
}

/// The last step keeps the projected point, since a reflected one may be out of bounds.
struct Averaging {
  float weight;
  bool is_last;
};

/// Returns the reflection of the old value in the projected one.
LAMBDAPLAN_STEP Real advance(Lanes lanes, const Side& side, int slot, Real projected,
                             Averaging averaging) {
  const Real reflected = 2 * projected - lanes.load(side.value[slot]);
  const Real anchor = lanes.load(side.anchor[slot]);
  lanes.store(side.value[slot],
              averaging.is_last ? projected : anchor + averaging.weight * (reflected - anchor));
  if (averaging.is_last) lanes.store(side.anchor[slot], projected);
  return reflected;
}

/// Michelot's projection, with weights: the shift, in steps, after which the values above 0 sum to
/// `target`. It starts from a shift that is too small.
LAMBDAPLAN_STEP Real shift_to(Lanes lanes, const SlicedProgram& lp, int first, int end, Real target,
                              Real shift) {
  while (true) {
    Real values{};
    Real steps{};
    for (int slot = first; slot < end; slot += lane_count) {
      const Real value = lanes.load(lp.reflected[slot]);
      const Real step = lanes.load(lp.columns.step[slot]);
      values += value > shift * step ? value : Real{};
      steps += value > shift * step ? step : Real{};
    }
    const Real next = steps > 0 ? (values - target) / steps : shift;
    if (!lanes.any(next > shift)) return shift;
    shift = next > shift ? next : shift;
  }
}

LAMBDAPLAN_STEP void step_groups(Lanes lanes, int slice, const SlicedProgram& lp,
                                 Averaging averaging) {
  const Side& side = lp.columns;
  const Extent start = side.start[slice];
  const Extent end = side.start[slice + 1];
  const Real least = lanes.load(lp.least[slice * lane_count]);
  const Real most = lanes.load(lp.most[slice * lane_count]);
  const auto ascent = [&](int slot, int first, int last) {
    const Real gain =
        lanes.load(side.constant[slot]) - product(lanes, side, first, last, lp.rows.value.data);
    return lanes.load(side.value[slot]) + lanes.load(side.step[slot]) * gain;
  };
  const auto clamp = [&](Real value) {
    return value < least ? least : value > most ? most : value;
  };
  const auto finish = [&](int slot, Real projected) {
    lanes.store(lp.reflected[slot], advance(lanes, side, slot, projected, averaging));
  };
  if (end.columns - start.columns == lane_count) {
    return finish(start.columns, clamp(ascent(start.columns, start.entries, end.entries)));
  }
  const int stride = (end.entries - start.entries) / (end.columns - start.columns) * lane_count;
  Real values{};
  Real steps{};
  Real kept_values{};
  Real kept_steps{};
  for (int slot = start.columns, entry = start.entries; slot < end.columns;
       slot += lane_count, entry += stride) {
    const Real value = ascent(slot, entry, entry + stride);
    const Real step = lanes.load(side.step[slot]);
    lanes.store(lp.reflected[slot], value);
    values += value;
    steps += step;
    kept_values += positive(value);
    kept_steps += value > 0 ? step : Real{};
  }
  const Real target = clamp(kept_values);
  const Real too_small = kept_values > target   ? (kept_values - target) / kept_steps
                         : kept_values < target ? (values - target) / steps
                                                : Real{};
  const Real shift = shift_to(lanes, lp, start.columns, end.columns, target, too_small);
  for (int slot = start.columns; slot < end.columns; slot += lane_count) {
    finish(slot, positive(lanes.load(lp.reflected[slot]) - shift * lanes.load(side.step[slot])));
  }
}

LAMBDAPLAN_STEP void step_rows(Lanes lanes, int slice, const SlicedProgram& lp,
                               Averaging averaging) {
  const Side& side = lp.rows;
  const int slot = slice * lane_count;
  const Real excess = product(lanes, side, side.start[slice].entries, side.start[slice + 1].entries,
                              lp.reflected.data) -
                      lanes.load(side.constant[slot]);
  advance(lanes, side, slot,
          positive(lanes.load(side.value[slot]) + lanes.load(side.step[slot]) * excess), averaging);
}

LAMBDAPLAN_STEP void read_variable(int index, const Program& program, const SlicedProgram& lp) {
  if (index < program.rows.size) program.rows[index].price = lp.rows.value[lp.rows.slot_of[index]];
  if (index < program.columns.size) {
    program.columns[index].value = lp.columns.value[lp.columns.slot_of[index]];
  }
}

class UploadedLp final : public FirstOrderLp {
 public:
  explicit UploadedLp(const Platform& platform) : machine_(platform), lp_(machine_) {}

  void load(const LinearProgram& program) override {
    machine_.upload(program.rows, program_.rows);
    machine_.upload(program.groups, program_.groups);
    machine_.upload(program.columns, program_.columns);
    machine_.upload(program.entries, program_.entries);
    lp_.load(program_);
  }

  void iterate(int steps) override { lp_.iterate(steps); }

  void read(LinearProgram& program) override {
    lp_.read(program_);
    program.rows = machine_.download(program_.rows);
    program.columns = machine_.download(program_.columns);
  }

 private:
  Machine machine_;
  Program program_;
  SlicedLp lp_;
};

}  // namespace

void SlicedLp::load(const Program& program) {
  const int rows = program.rows.size;
  machine_.resize(keys_, program.entries.size);
  machine_.resize(lp_.column_of, program.entries.size);
  machine_.each<key_entries>(program.columns.size, program, lp_, keys_);
  machine_.group_by(keys_, rows, lp_.first_of_row, lp_.by_row);

  machine_.resize(keys_, rows);
  machine_.each<key_row>(rows, lp_, keys_);
  machine_.group_by(keys_, length_classes, first_of_key_, lp_.rows.order);
  machine_.resize(lp_.rows.slot_of, rows);
  machine_.resize(lp_.rows.start, slices_for(rows) + 1);
  machine_.each<measure_rows>(slices_for(rows), lp_);
  make_room(lp_.rows);

  const int groups = program.groups.size;
  machine_.resize(keys_, groups);
  machine_.each<key_group>(groups, program, keys_);
  machine_.group_by(keys_, length_classes * group_classes, first_of_key_, lp_.columns.order);
  machine_.resize(lp_.columns.slot_of, program.columns.size);
  machine_.resize(lp_.columns.start, slices_for(groups) + 1);
  machine_.each<measure_groups>(slices_for(groups), program, lp_.columns);
  make_room(lp_.columns);

  machine_.resize(lp_.least, slices_for(groups) * lane_count);
  machine_.resize(lp_.most, lp_.least.size);
  machine_.resize(lp_.reflected, lp_.columns.value.size);
  machine_.each<lay_group>(lp_.least.size, program, lp_);
  machine_.each<lay_row>(lp_.rows.value.size, program, lp_);
}

void SlicedLp::make_room(Side& side) {
  const Extent total = machine_.place(side.start);
  for (Span<float>* const by_slot : {&side.constant, &side.step, &side.value, &side.anchor}) {
    machine_.resize(*by_slot, total.columns);
  }
  machine_.resize(side.index, total.entries);
  machine_.resize(side.coefficient, total.entries);
}

void SlicedLp::iterate(int steps) {
  for (int step = 1; step <= steps; ++step) {
    const Averaging averaging{static_cast<float>(step) / static_cast<float>(step + 1),
                              step == steps};
    machine_.slices<step_groups>(lp_.columns.start.size - 1, lp_, averaging);
    machine_.slices<step_rows>(lp_.rows.start.size - 1, lp_, averaging);
  }
}

void SlicedLp::read(const Program& program) {
  machine_.each<read_variable>(std::max(program.rows.size, program.columns.size), program, lp_);
}

std::unique_ptr<FirstOrderLp> make_first_order_lp(const Platform& platform) {
  return std::make_unique<UploadedLp>(platform);
}

}  // namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND
