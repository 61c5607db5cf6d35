#pragma once

#include <filesystem>
#include <string>

namespace lambdaplan::io {

/// The file's bytes. Throws InputError, without the file's name.
std::string read_bytes(const std::filesystem::path& file);

/// Throws InputError if `write_file` could not write there.
void require_writable(const std::filesystem::path& file);

}  // namespace lambdaplan::io
