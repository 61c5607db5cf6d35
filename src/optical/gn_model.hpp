// The incoherent Gaussian noise model, in the closed form of Poggiolini and others.
#pragma once

#include <map>
#include <vector>

#include "optical/line_design.hpp"

namespace lambdaplan::optical {

/// Equal channels that fill the band.
struct Comb {
  double baud = 0;
  double spacing_hz = 0;
  /// Above the power that a ROADM gives its channels.
  double offset_db = 0;
  /// The centres that the transceiver can tune to.
  Band tuning = c_band;
};

class GnModel {
 public:
  /// Only the channels within `passed` are lit.
  GnModel(const Comb& comb, const Band& passed);

  /// Noise in 12.5 GHz over signal, for the line's worst channel. `feed_dbm` is a channel's power
  /// where no ROADM sets it.
  double noise(const Line& line, double feed_dbm);

 private:
  /// By channel: the interference at a power times an effective length of 1 W m.
  const std::vector<double>& interference(const Stage& span);
  /// By channel: the power in W of the noise at a noise figure of 0 dB.
  const std::vector<double>& emission(const Amplifier& amplifier);

  Comb comb_;
  std::vector<double> frequencies_;
  std::map<std::pair<FibreType, double>, std::vector<double>> interference_;
  std::map<const Amplifier*, std::vector<double>> emission_;
};

}  // namespace lambdaplan::optical
