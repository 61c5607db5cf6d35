#include "io/syntax/archive.hpp"

#include <zip.h>

#include <array>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "io/syntax/size_checks.hpp"

namespace lambdaplan::io {
namespace {

zip_t* open_zip(std::string_view bytes) {
  // libzip takes memory for the whole directory as it opens, so its entries are counted first.
  require_few(bytes, "PK\x01\x02", limits::archive_entries, "entries in the archive");
  zip_error_t error;
  zip_error_init(&error);
  const std::unique_ptr<zip_error_t, void (*)(zip_error_t*)> owned(&error, zip_error_fini);
  zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  zip_t* const opened =
      source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, &error) : nullptr;
  if (opened == nullptr) {
    zip_source_free(source);
    refuse("the archive is damaged or truncated: {}", zip_error_strerror(&error));
  }
  return opened;
}

}  // namespace

bool is_archive(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

Archive::Archive(std::string_view bytes) : zip_(open_zip(bytes), zip_discard) {
  std::size_t declared = 0;
  for (zip_int64_t index = 0; index < zip_get_num_entries(zip_.get(), 0); ++index) {
    zip_stat_t entry;
    if (zip_stat_index(zip_.get(), index, 0, &entry) != 0) {
      refuse("the archive is damaged: {}", zip_strerror(zip_.get()));
    }
    names_.emplace_back(entry.name);
    limits::require_within(entry.size, limits::unpacked_bytes, "unpacked bytes");
    limits::require_within(declared += entry.size, limits::unpacked_bytes, "unpacked bytes");
  }
}

bool Archive::has(const std::string& name) const {
  return zip_name_locate(zip_.get(), name.c_str(), ZIP_FL_NOCASE) >= 0;
}

std::string Archive::unpack(const std::string& name) {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen(zip_.get(), name.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!file) refuse("cannot unpack {}: {}", quote(name), zip_strerror(zip_.get()));
  std::string content;
  std::array<char, 1U << 16U> chunk{};
  while (const zip_int64_t count = zip_fread(file.get(), chunk.data(), chunk.size())) {
    if (count < 0) refuse("cannot unpack {}: {}", quote(name), zip_file_strerror(file.get()));
    limits::require_within(unpacked_ += count, limits::unpacked_bytes, "unpacked bytes");
    content.append(chunk.data(), count);
  }
  return content;
}

}  // namespace lambdaplan::io
