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
  /// What the transmitter puts out.
  double transmitter_dbm = 0;
};

/// Of the weakest channel and of the strongest.
struct Powers {
  double least_dbm = 0;
  double most_dbm = 0;
};

struct Crossing {
  /// In 12.5 GHz, over the signal, for the worst channel.
  double noise = 0;
  Powers arrival;
};

class GnModel {
 public:
  /// Only the channels within `passed` are lit.
  GnModel(const Comb& comb, const Band& passed);

  /// Every channel enters the line at this power. Throws InputError if the line is `unmodelled`.
  Crossing cross(const Line& line, double launch_dbm);

 private:
  /// The power of each channel, and the noise that it has gathered.
  struct Signal {
    double power_dbm;
    /// By channel, beside that power. Empty while they are all equal.
    std::vector<double> offsets_db;
    std::vector<double> noise;
  };

  /// The interference where a power times an effective length is 1 W m.
  struct Interference {
    /// By channel, from all.
    std::vector<double> totals;
    /// At channel * channels + disturber. It is made only for channels that differ.
    std::vector<double> pairs;
  };

  const std::vector<double>& total_interference(const Stage& span);
  const std::vector<double>& pair_interference(const Stage& span);
  /// By channel: the power in W of the noise at a noise figure of 0 dB.
  const std::vector<double>& emission(const Amplifier& amplifier);

  void cross_fibre(const Stage& span, Signal& signal);
  void cross_amplifier(const Stage& stage, Signal& signal);
  /// Shapes the channels by the ripple and the tilt, and leaves their total as it is.
  void shape_gain(const Stage& stage, std::vector<double>& offsets_db) const;

  Comb comb_;
  std::vector<double> frequencies_;
  std::map<std::pair<FibreType, double>, Interference> interference_;
  std::map<const Amplifier*, std::vector<double>> emission_;
};

}  // namespace lambdaplan::optical
