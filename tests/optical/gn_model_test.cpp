#include "optical/gn_model.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "io/syntax/json.hpp"
#include "io/syntax/tokens.hpp"
#include "optical/line_system.hpp"
#include "tests/support/files.hpp"

namespace lambdaplan::optical {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;

/// A link, with any equipment, each as its JSON.
struct Bench {
  explicit Bench(std::string_view link, std::string_view equipment = "{}")
      : instance{.links = {{"L", 0, 1, *io::parse_json(link).get<Fields>()}},
                 .extras = {{"gnpy_equipment", io::parse_json(equipment)}}},
        designer(instance),
        line(designer.lines_of(instance.links[0]).front()) {}

  [[nodiscard]] double noise(const Comb& comb = {32e9, 50e9}) const {
    return GnModel(comb, line.band())
        .cross(line, line.start.value().target_dbm + comb.offset_db)
        .noise;
  }

  /// Each amplifier's gain, and each other element's loss as a negative number.
  [[nodiscard]] std::string levels() const {
    std::vector<std::string> steps;
    steps.reserve(line.stages.size());
    for (const Stage& stage : line.stages)
      steps.push_back(fmt::format("{:.4g}", stage.gain_db - stage.loss_db()));
    return fmt::format("{}", fmt::join(steps, " "));
  }

  Instance instance;
  LineDesigner designer;
  Line line;
};

std::string of_length(double km) { return fmt::format(R"({{"length_km": {}}})", km); }

std::string between_roadms(std::string_view elements) {
  return fmt::format(
      R"({{"gnpy_line": [{{"uid": "A", "type": "Roadm"}}, {}, {{"uid": "B", "type": "Roadm"}}]}})",
      elements);
}

std::string fibre_of(double km, std::string_view more = "") {
  return fmt::format(R"({{"uid": "f", "type": "Fiber", "params": {{"length": {}{}}}}})", km, more);
}

TEST(GnModel, GivesTheReferenceFigures) {
  for (const auto& [km, noise] : {std::pair(80, 1.391e-3), {360, 4.102e-3}, {1000, 1.003e-2}}) {
    const Bench bench(of_length(km));
    // They are for the 76 channels of GNPy's design. The whole band has 96.
    EXPECT_NEAR(bench.noise({32e9, 50e9, 0, DesignRules().band}) / noise, 1, 0.01) << km;
    EXPECT_THAT(to_db(bench.noise() / noise), DoubleNear(0.08, 0.08)) << km;
  }
}

TEST(GnModel, AgreesWithGnpyOnRoutesAcrossAmerica) {
  REQUIRE_EXTERNAL_DATA();
  const std::string table = test::content_of(*test::external_file("data/gnpy/conus-gsnr.csv"));
  const std::vector<std::string_view> rows = io::split_at(table, "\r\n");
  ASSERT_EQ(rows.size(), 121);
  for (const std::string_view row : std::span(rows).subspan(1)) {
    const std::vector<std::string_view> cells = io::split_at(row, ",");
    const Comb comb{*parse_number(cells[5]) * 1e9, *parse_number(cells[6]) * 1e9};
    double sum = 0;
    for (const std::string_view km : io::split_at(cells[2], "|"))
      sum += Bench(of_length(*parse_number(km))).noise(comb);
    const double width = comb.baud / slot_hz;
    const double ours = -to_db(from_db(-40) + from_db(-38) + std::expm1(sum * width) / width);
    EXPECT_LE(ours - *parse_number(cells[9]), 0.1) << row;
    EXPECT_GE(ours - *parse_number(cells[9]), -0.35) << row;
  }
}

TEST(GnModel, HasABestPowerAndSuffersFromLowDispersion) {
  const Bench bench(of_length(900));
  EXPECT_GT(bench.noise({32e9, 50e9, -5}), bench.noise({32e9, 50e9, -1}));
  EXPECT_GT(bench.noise({32e9, 50e9, 2}), bench.noise({32e9, 50e9, -1}));
  EXPECT_GT(Bench(between_roadms(fibre_of(900, R"(, "dispersion": 4e-6)"))).noise(),
            1.3 * bench.noise());
  EXPECT_EQ(Bench(between_roadms(fibre_of(900))).noise(), bench.noise());
}

TEST(LineDesign, CutsPadsAndAmplifies) {
  EXPECT_EQ(Bench(of_length(0)).levels(), "18 -10 12");
  EXPECT_EQ(Bench(of_length(100)).levels(), "20 -20 20");
  EXPECT_EQ(Bench(of_length(160)).levels(), "19 -16 16 -16 17");
  EXPECT_EQ(Bench(between_roadms(fibre_of(160))).line.landmark, "f_(1/2)");
  EXPECT_EQ(Bench(between_roadms(fibre_of(149))).line.landmark, "f");
}

TEST(LineDesign, KeepsAFilesOwnElements) {
  const std::string splice = R"({"uid": "s", "type": "Fused"})";
  EXPECT_EQ(Bench(between_roadms(fibre_of(40, R"(, "con_in": 1, "con_out": null)") + "," + splice +
                                 "," + fibre_of(50)))
                .levels(),
            "20 -9 -1 -10 20");
  // A splice in place of the booster.
  EXPECT_EQ(Bench(between_roadms(splice + "," + fibre_of(20))).levels(), "-1 -4 25");
  const std::string booster =
      R"({"uid": "a", "type": "Edfa", "type_variety": "std_low_gain",
          "operational": {"gain_target": 15, "delta_p": "-3", "out_voa": 1}},)";
  const std::string link = between_roadms(booster + fibre_of(100));
  EXPECT_EQ(Bench(link).levels(), "16 -20 24");
  EXPECT_EQ(Bench(link).line.stages[0].amplifier->name, "std_low_gain");
  EXPECT_EQ(
      Bench(link, R"({"Span": [{"power_mode": false}], "Edfa": [{"type_variety": "std_low_gain",
      "type_def": "fixed_gain", "nf0": 6, "gain_min": 0, "gain_flatmax": 30, "p_max": 23,
      "allowed_for_design": true}]})")
          .levels(),
      "14 -20 26");
}

TEST(LineDesign, NamesWhatItCannotBuild) {
  const auto refusal_of = [](const std::string& link, std::string_view equipment = "{}") {
    return test::refusal([&] { (void)Bench(link, equipment).noise(); });
  };
  EXPECT_THAT(refusal_of(of_length(1e9)), HasSubstr(R"(link "L": 1000000000 km is too long)"));
  EXPECT_THAT(refusal_of(between_roadms(fibre_of(9, R"(, "loss_coef": 0)"))),
              HasSubstr(R"(element "f".params: "loss_coef" must be from)"));
  EXPECT_THAT(refusal_of(of_length(80), R"({"Span": [{}]})"), HasSubstr("has no amplifier"));
  const std::string odd = between_roadms(R"({"uid": "a", "type": "Edfa", "type_variety": "odd"})");
  EXPECT_THAT(refusal_of(odd, R"({"Span": [{}]})"), HasSubstr(R"(has no type "odd")"));
  EXPECT_THAT(Bench(odd).designer.assumptions(), testing::ElementsAre(HasSubstr("odd")));
  EXPECT_THAT(refusal_of(odd, R"({"Edfa": [{"type_variety": "odd", "type_def": "advanced_model",
      "gain_min": 0, "gain_flatmax": 30, "p_max": 23}]})"),
              HasSubstr("advanced_config_from_json"));
}

TEST(Amplifiers, HaveTheNoiseFiguresOfTheirDataSheets) {
  const Equipment equipment({});
  const Amplifier& medium = *equipment.amplifier("std_medium_gain");
  EXPECT_NEAR(medium.noise_figure_db(26, 0), 6, 1e-9);
  EXPECT_NEAR(medium.noise_figure_db(15, 0), 10, 1e-9);
  EXPECT_NEAR(medium.noise_figure_db(13, 0), 12, 1e-9);
  EXPECT_NEAR(equipment.amplifier("openroadm_mw_mw_preamp")->noise_figure_db(20, -10), 15, 1e-9);
}

TEST(LineSystems, HaveTheBandThatAllAmplifiersPass) {
  const LineSystem standard(Bench(of_length(80)).instance);
  EXPECT_EQ(std::pair(standard.first_step, standard.slots), std::pair(-288, 384));
  const LineSystem narrow(
      Bench(between_roadms(R"({"uid": "a", "type": "Edfa", "type_variety": "narrow"})"),
            R"({"Edfa": [{"type_variety": "narrow", "nf_min": 6, "nf_max": 9, "gain_min": 10,
                "gain_flatmax": 25, "p_max": 23, "f_min": 193.075e12, "f_max": 194.125e12}]})")
          .instance);
  EXPECT_EQ(std::pair(narrow.first_step, narrow.slots), std::pair(0, 80));
}

}  // namespace
}  // namespace lambdaplan::optical
