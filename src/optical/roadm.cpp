#include "optical/roadm.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "optical/gnpy_values.hpp"

namespace lambdaplan::optical {
namespace {

Roadm::Impairment worse_of(const Roadm::Impairment& first, const Roadm::Impairment& second) {
  return {std::max(first.loss_db, second.loss_db), std::max(first.noise, second.noise),
          first.polarisation.or_worse(second.polarisation)};
}

Roadm::Impairment worst_within(const std::vector<Record>& ranges, const Band& band) {
  Roadm::Impairment worst;
  for (const Record& range : ranges) {
    const Band common = band_in(given_record(range, "frequency-range"), "lower-frequency",
                                "upper-frequency", {150e12, 250e12})
                            .within(band);
    if (common.low > common.high) continue;
    const std::optional<double> snr_db = given_db(range, "roadm-osnr");
    worst = worse_of(worst,
                     {given_db(range, "roadm-maxloss").value_or(0), snr_db ? from_db(-*snr_db) : 0,
                      polarisation_in(range, "roadm-pmd", "roadm-pdl")});
  }
  return worst;
}

void read_profiles(const Record& parameters, const Band& band, Roadm& roadm) {
  using enum Roadm::Path;
  for (const Record& entry : given_records(parameters, "roadm-path-impairments")) {
    for (const auto& kind :
         {std::pair("roadm-express-path", express), std::pair("roadm-add-path", add),
          std::pair("roadm-drop-path", drop)}) {
      if (!is_given(entry, kind.first)) continue;
      const bool is_first =
          std::ranges::count(roadm.profiles, kind.second, &Roadm::Profile::path) == 0;
      roadm.profiles.push_back({needed_number(entry, "roadm-path-impairments-id", 0, 1e10),
                                kind.second, worst_within(entry.records(kind.first), band),
                                is_first});
    }
  }
  for (const Record& choice : given_records(parameters, "per_degree_impairments")) {
    const double id = needed_number(choice, "impairment_id", 0, 1e10);
    const auto profile = std::ranges::find(roadm.profiles, id, &Roadm::Profile::id);
    if (profile == roadm.profiles.end())
      choice.fail(
          fmt::format(R"(the ROADM's type has no "roadm-path-impairments" with the id {})", id));
    profile->is_in_use = true;
  }
}

}  // namespace

Polarisation polarisation_in(const Record& record, std::string_view pmd, std::string_view pdl,
                             Polarisation otherwise) {
  if (const auto seconds = given_number(record, pmd, 0, 100))
    otherwise.pmd_ps2 = std::pow(*seconds * 1e12, 2);
  if (const auto decibels = given_number(record, pdl, 0, 100))
    otherwise.pdl_db2 = std::pow(*decibels, 2);
  return otherwise;
}

Roadm::Impairment Roadm::impairment(Path path) const {
  std::optional<Impairment> worst;
  for (const Profile& profile : profiles) {
    if (profile.path == path && profile.is_in_use)
      worst = worse_of(worst.value_or(Impairment()), profile.impairment);
  }
  const double noise = path == Path::express ? 0 : from_db(-add_drop_snr_db) / 2;
  return worst.value_or(Impairment{0, noise, polarisation});
}

double Roadm::output_dbm(double baud, double spacing_hz) const {
  if (equalises == Equalises::power) return target_dbm;
  return target_dbm + to_db((equalises == Equalises::per_gbd ? baud : spacing_hz) / 1e9);
}

Roadm roadm_with(Roadm roadm, const Record& parameters, const Band& band) {
  if (const auto power = given_db(parameters, "target_pch_out_db")) {
    roadm.equalises = Roadm::Equalises::power;
    roadm.target_dbm = *power;
  }
  for (const auto& [key, way] :
       {std::pair("target_psd_out_mWperGHz", Roadm::Equalises::per_gbd),
        std::pair("target_out_mWperSlotWidth", Roadm::Equalises::per_ghz)}) {
    if (const auto density = given_number(parameters, key, 1e-12, 1e3)) {
      roadm.equalises = way;
      roadm.target_dbm = to_db(*density);
    }
  }
  roadm.add_drop_snr_db = given_db(parameters, "add_drop_osnr").value_or(roadm.add_drop_snr_db);
  roadm.polarisation = polarisation_in(parameters, "pmd", "pdl", roadm.polarisation);
  read_profiles(parameters, band, roadm);
  const Record lists = given_record(parameters, "restrictions");
  if (lists.has("booster_variety_list"))
    roadm.boosters = given_names(lists, "booster_variety_list");
  if (lists.has("preamp_variety_list")) roadm.preamps = given_names(lists, "preamp_variety_list");
  return roadm;
}

}  // namespace lambdaplan::optical
