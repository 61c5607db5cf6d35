// What maps and planning tools of wireless meshes call their links and sites.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "io/rules/reading.hpp"
#include "io/syntax/csv.hpp"

namespace lambdaplan::io {

enum class Medium : std::uint8_t { radio, cable, tunnel };

std::optional<Medium> medium_called(std::string_view word);

/// Turns a column of media into the column "wired". Beside links that it calls wireless, a word
/// that could be either stays, and is then no valid value.
void read_media(CsvTable& links, Reading& reading);

/// Where a column of types has Terragraph's, turns it into the column "gateway", true for a POP.
void read_site_types(CsvTable& sites);

}  // namespace lambdaplan::io
