#include "graph/status.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <span>
#include <string>

namespace lambdaplan {
namespace {

/// In lower case, with only their letters and digits. They include those of the Open Fibre Data
/// Standard.
constexpr auto words_for_in_service = std::to_array<std::string_view>(
    {"",           "inservice",   "operational",  "operating", "inoperation", "active",
     "live",       "lit",         "up",           "inuse",     "existing",    "installed",
     "built",      "deployed",    "commissioned", "online",    "enabled",     "working",
     "ok",         "yes",         "true",         "y",         "1",           "unlocked",
     "production", "inproduction"});
constexpr auto words_for_out_of_service = std::to_array<std::string_view>({"planned",
                                                                           "proposed",
                                                                           "future",
                                                                           "candidate",
                                                                           "ordered",
                                                                           "underconstruction",
                                                                           "outofservice",
                                                                           "notinservice",
                                                                           "oos",
                                                                           "down",
                                                                           "offline",
                                                                           "failed",
                                                                           "maintenance",
                                                                           "no",
                                                                           "n",
                                                                           "locked",
                                                                           "shutdown",
                                                                           "admindown",
                                                                           "planning",
                                                                           "design",
                                                                           "indesign",
                                                                           "pending",
                                                                           "inbuild",
                                                                           "construction",
                                                                           "false",
                                                                           "0"});
constexpr auto words_for_given_up = std::to_array<std::string_view>(
    {"inactive", "disabled", "decommissioned", "retired", "abandoned", "cancelled", "canceled",
     "removed", "deleted", "ceased", "terminated", "disconnected", "withdrawn", "rejected",
     "expired"});

bool is_one_of(std::string_view status, std::span<const std::string_view> words) {
  std::string word;
  for (const unsigned char letter : status) {
    if (std::isalnum(letter) != 0 || letter >= 0x80)
      word += static_cast<char>(std::tolower(letter));
  }
  return std::ranges::count(words, word) > 0;
}

}  // namespace

std::optional<bool> means_in_service(std::string_view status) {
  if (is_one_of(status, words_for_in_service)) return true;
  if (is_one_of(status, words_for_out_of_service) || means_given_up(status)) return false;
  return std::nullopt;
}

bool means_given_up(std::string_view status) { return is_one_of(status, words_for_given_up); }

}  // namespace lambdaplan
