// GNPy's equipment and requests as flexgrid takes them. Every function throws InputError.
#pragma once

#include <filesystem>

#include "io/rules/reading.hpp"
#include "optical/line_design.hpp"
#include "schema/record.hpp"

namespace lambdaplan::io {

/// Adds to the instance's "gnpy_equipment". Of two types with one name, the first stays. The files
/// that it refers to are looked for in `folder`.
void add_gnpy_equipment(const Record& document, const std::filesystem::path& folder,
                        Instance& instance, Reading& reading);

/// Once all files are added: takes the margin and the band, and the modes unless requests have.
void adopt_gnpy_equipment(Instance& instance, Reading& reading);

/// Makes flexgrid's modes of those in the instance's equipment, as they are asked for.
class GnpyModes {
 public:
  GnpyModes(Instance& instance, Reading& reading);

  [[nodiscard]] bool empty() const { return transceivers_.empty(); }

  /// The ids of the modes that a request's "te-bandwidth" allows.
  List allowed_by(const Record& request);
  /// Each at its least width.
  void ask_for_all();

  /// Those that were asked for replace the section's.
  void store();

 private:
  std::string ask_for(const std::string& type, const Record& mode, double spacing_hz);
  void apply_penalties(const Record& mode, Fields& made);

  Instance& instance_;
  Reading& reading_;
  optical::LineSystem system_;
  std::vector<Record> transceivers_;
  List modes_;
  std::set<std::string> ids_;
  /// The transceivers that pay for polarisation.
  std::set<std::string> polarised_;
};

/// Adds modes, `via` and `diverse` to the demands, of which there is one for each request.
void take_gnpy_constraints(const Record& document, Instance& instance, Reading& reading);

}  // namespace lambdaplan::io
