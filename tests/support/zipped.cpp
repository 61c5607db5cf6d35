#include "tests/support/zipped.hpp"

#include <zip.h>

#include <memory>
#include <stdexcept>

namespace lambdaplan::test {

std::string zipped(const std::vector<std::pair<std::string, std::string_view>>& entries) {
  const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> buffer(
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  zip_source_keep(buffer.get());
  zip_t* const archive = zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr);
  for (const auto& [name, content] : entries) {
    const zip_int64_t index = zip_file_add(
        archive, name.c_str(), zip_source_buffer(archive, content.data(), content.size(), 0), 0);
    constexpr std::size_t worth_packing = 10'000;
    zip_set_file_compression(archive, index,
                             content.size() < worth_packing ? ZIP_CM_STORE : ZIP_CM_DEFLATE, 1);
  }
  zip_stat_t packed;
  if (zip_close(archive) != 0 || zip_source_stat(buffer.get(), &packed) != 0)
    throw std::runtime_error("cannot make an archive");
  std::string bytes(packed.size, '\0');
  zip_source_open(buffer.get());
  zip_source_read(buffer.get(), bytes.data(), bytes.size());
  zip_source_close(buffer.get());
  return bytes;
}

std::string workbook_of(std::string_view sheet, std::string_view strings) {
  return zipped({{"xl/workbook.xml",
                  R"(<workbook><sheets><sheet name="Sheet1" r:id="a"/></sheets></workbook>)"},
                 {"xl/_rels/workbook.xml.rels",
                  R"(<Relationships><Relationship Id="a" Type="/worksheet" Target="a.xml"/>
                     <Relationship Id="b" Type="/sharedStrings" Target="/xl/b.xml"/></Relationships>)"},
                 {"xl/a.xml", sheet},
                 {"xl/b.xml", strings}});
}

}  // namespace lambdaplan::test
