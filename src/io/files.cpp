#include "io/files.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "lambdaplan/io.hpp"

namespace lambdaplan {
namespace {

namespace fs = std::filesystem;

template <class Result>
Result checked(Result result, std::string_view action) {
  if (result < 0) refuse("cannot {}: {}", action, std::generic_category().message(errno));
  return result;
}

class Descriptor {
 public:
  Descriptor(const fs::path& file, int flags, std::string_view action)
      : number_(checked(::open(file.c_str(), flags | O_CLOEXEC, 0666), action)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { ::close(number_); }

  [[nodiscard]] int number() const { return number_; }

  void write(std::string_view content) const {
    while (!content.empty()) {
      content.remove_prefix(checked(::write(number_, content.data(), content.size()), "write"));
    }
  }

 private:
  int number_;
};

/// A new file beside the target, which takes the target's place on `commit` or else disappears.
class Replacement {
 public:
  explicit Replacement(const fs::path& target)
      : target_(behind_links(target)),
        path_(unused_name(target_.parent_path())),
        descriptor_(path_, O_WRONLY | O_CREAT | O_EXCL, "write") {}
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() { ::unlink(path_.c_str()); }

  void commit(std::string_view content) {
    struct stat old {};
    if (::stat(target_.c_str(), &old) == 0) {
      checked(::fchmod(descriptor_.number(), old.st_mode & ACCESSPERMS), "keep the permissions");
    }
    descriptor_.write(content);
    checked(::fsync(descriptor_.number()), "write");
    checked(::rename(path_.c_str(), target_.c_str()), "replace the file");
  }

 private:
  static fs::path behind_links(const fs::path& file) {
    std::error_code error;
    fs::path resolved = fs::weakly_canonical(file, error);
    if (error) refuse("cannot write: {}", error.message());
    return resolved;
  }

  static fs::path unused_name(const fs::path& folder) {
    std::error_code ignored;
    for (int attempt = 0;; ++attempt) {
      fs::path name = folder / fmt::format(".lambdaplan-{}-{}.tmp", ::getpid(), attempt);
      if (!fs::exists(name, ignored)) return name;
    }
  }

  fs::path target_;
  fs::path path_;
  Descriptor descriptor_;
};

/// A device or a pipe is written to, never replaced.
bool is_stream(const fs::path& file) {
  std::error_code ignored;
  return fs::is_other(file, ignored);
}

}  // namespace

std::string io::read_bytes(const fs::path& file) {
  const Descriptor input(file, O_RDONLY, "open the file");
  struct stat status {};
  checked(::fstat(input.number(), &status), "read");
  limits::require_within(status.st_size, limits::file_bytes, "bytes");
  std::string bytes;
  bytes.reserve(status.st_size);
  std::array<char, 1U << 16U> chunk{};
  while (const ssize_t count =
             checked(::read(input.number(), chunk.data(), chunk.size()), "read")) {
    limits::require_within(bytes.size() + count, limits::file_bytes, "bytes");
    bytes.append(chunk.data(), count);
  }
  return bytes;
}

io::MemoryFile::MemoryFile(std::string_view content)
    : descriptor_(checked(::memfd_create("lambdaplan", MFD_CLOEXEC), "make a file in memory")),
      path_(fmt::format("/proc/self/fd/{}", descriptor_)) {
  Descriptor(path_, O_WRONLY, "write").write(content);
}

io::MemoryFile::~MemoryFile() { ::close(descriptor_); }

void io::require_writable(const fs::path& file) {
  at_place(file.string(), [&] {
    std::error_code ignored;
    if (fs::is_directory(file, ignored) || !file.has_filename()) {
      refuse("cannot write: this is a folder, not a file");
    }
    if (fs::exists(file, ignored)) checked(::access(file.c_str(), W_OK), "write");
    if (!is_stream(file)) const Replacement trial(file);
  });
}

void write_file(const fs::path& file, std::string_view content) {
  at_place(file.string(), [&] {
    if (is_stream(file)) {
      Descriptor(file, O_WRONLY, "write").write(content);
    } else {
      Replacement(file).commit(content);
    }
  });
}

}  // namespace lambdaplan
