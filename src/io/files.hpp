#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace lambdaplan::io {

/// The file's bytes. Throws InputError, without the file's name.
std::string read_bytes(const std::filesystem::path& file);

/// Throws InputError if `write_file` could not write there.
void require_writable(const std::filesystem::path& file);

/// For libraries that take only a path.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view content = {});
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile();

  [[nodiscard]] const char* path() const { return path_.c_str(); }

 private:
  int descriptor_;
  std::string path_;
};

}  // namespace lambdaplan::io
