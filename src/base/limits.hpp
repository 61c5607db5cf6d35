// The input limits that docs/formats.md states. Each is checked before memory is taken for it.
#pragma once

#include <cstddef>
#include <string_view>

namespace lambdaplan::limits {

constexpr std::size_t file_bytes = std::size_t{256} << 20U;
/// Of a zip file, such as a workbook.
constexpr std::size_t unpacked_bytes = std::size_t{100} << 20U;
constexpr std::size_t archive_entries = 10'000;
/// In JSON, or cells of a table. Each takes some 40 bytes.
constexpr std::size_t values = 40'000'000;
constexpr std::size_t nesting = 64;
/// Also the columns of a table with a header.
constexpr std::size_t attributes = 1000;
constexpr std::size_t nodes = 100'000;
constexpr std::size_t links = 1'000'000;
constexpr std::size_t demands = 2'000'000;
constexpr int wavelengths = 4096;
constexpr int fibers = 256;
constexpr std::size_t modes = 64;
/// The demands of flexgrid, each with routes and lightpaths of its own.
constexpr std::size_t services = 100'000;
constexpr int radio_channels = 256;
constexpr std::size_t periods = 1000;
constexpr int slots = 10'000;
/// For one demand.
constexpr int spare_units = 1'000'000;
constexpr int flows = 1'000'000'000;
/// Solvers keep tables with an entry for each node pair.
constexpr std::size_t solved_nodes = 2000;
/// A pipe may join any two.
constexpr std::size_t gateways = 500;
/// Periods times the square of the nodes.
constexpr std::size_t period_pairs = 50'000'000;
/// One-way fibres times wavelengths.
constexpr std::size_t channels = 32'000'000;
constexpr std::size_t lightpaths = 1'000'000;
constexpr std::size_t exported_columns = 10'000'000;
/// Sums of products of such numbers stay well within single precision.
constexpr double magnitude = 1e15;
constexpr std::size_t sweep_points = 10'000;

/// Throws InputError if `count` is above `limit`.
void require_within(std::size_t count, std::size_t limit, std::string_view what);

}  // namespace lambdaplan::limits
