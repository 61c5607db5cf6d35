// Zip files, within the limits on their entries and unpacked size. The only code that sees libzip.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace lambdaplan::io {

bool is_archive(std::string_view bytes);

/// Every member throws InputError.
class Archive {
 public:
  /// The bytes must outlive the archive.
  explicit Archive(std::string_view bytes);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] bool has(const std::string& name) const;
  std::string unpack(const std::string& name);

 private:
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  std::vector<std::string> names_;
  /// Counted as it comes, since the sizes that an archive declares may be false.
  std::size_t unpacked_ = 0;
};

}  // namespace lambdaplan::io
