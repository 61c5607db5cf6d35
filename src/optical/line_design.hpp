// Completes a link's line as GNPy's automatic design does: cuts long fibres, adds the missing
// amplifiers, pads short spans, and sets each amplifier's power and type.
#pragma once

#include <set>

#include "lambdaplan/instance.hpp"
#include "optical/equipment.hpp"

namespace lambdaplan::optical {

/// One element, between a loss at its input and one at its output.
struct Stage {
  enum class Is : std::uint8_t { fibre, splice, amplifier };

  Is is = Is::amplifier;
  double input_loss_db = 0;
  double output_loss_db = 0;

  double km = 0;
  double db_per_km = 0;
  FibreType fibre = {};

  /// Points into the equipment.
  const Amplifier* amplifier = nullptr;
  double gain_db = 0;

  [[nodiscard]] double loss_db() const { return input_loss_db + km * db_per_km + output_loss_db; }
};

/// One direction of a link.
struct Line {
  /// Empty where a transceiver feeds the line, or takes it, directly.
  std::optional<Roadm> start;
  std::optional<Roadm> end;
  std::vector<Stage> stages;
  /// GNPy's name for an element that only this line has. Empty for a line made from a length.
  std::string landmark;
};

class LineDesigner {
 public:
  /// Throws InputError if the instance's equipment is faulty.
  explicit LineDesigner(const Instance& instance) : equipment_(instance.extras) {}

  [[nodiscard]] const Equipment& equipment() const { return equipment_; }

  /// Forward, and then back if that has elements of its own. None for a link that has neither
  /// elements nor a length. Throws InputError.
  std::vector<Line> lines_of(const Link& link);

  /// What had to be assumed so far.
  [[nodiscard]] const std::set<std::string>& assumptions() const { return assumptions_; }

 private:
  Equipment equipment_;
  std::set<std::string> assumptions_;
};

/// What the lines of a network have in common.
struct LineSystem {
  /// Throws InputError.
  explicit LineSystem(const Instance& instance);

  /// Of a transmitter, together with adding and dropping.
  [[nodiscard]] double terminal_snr_db(double transmitter_db) const;

  /// What all amplifiers pass.
  Band band;
  /// Where slot 0 starts, in steps of 6.25 GHz from 193.1 THz, and how many slots there is room
  /// for.
  int first_step = 0;
  int slots = 0;
  /// The worst of each.
  double add_drop_snr_db = 0;
  double dispersion = 0;
};

}  // namespace lambdaplan::optical
