// Opens and decodes a file, checks what it gives, and names the file in every message.
#include "io/read.hpp"

#include "base/text.hpp"
#include "io/encoding.hpp"
#include "io/files.hpp"
#include "io/formats.hpp"
#include "lambdaplan/io.hpp"
#include "schema/validate.hpp"

namespace lambdaplan {
namespace {

/// Calls `read(text, notes)`, and puts the file's name on its errors and notes.
template <class Read>
auto with_text_of(const std::filesystem::path& file, Notes& notes, Read read) {
  return at_place(file.string(), [&] {
    Notes own;
    const std::string text = io::decode_text(io::read_bytes(file), own);
    if (text.find_first_not_of(" \t\n") == std::string::npos) refuse("the file is empty");
    auto result = read(text, own);
    const std::string prefix = file.filename().string() + ": ";
    for (const std::string& remark : own.remarks) notes.remarks.push_back(prefix + remark);
    for (const std::string& warning : own.warnings) notes.warnings.push_back(prefix + warning);
    return result;
  });
}

}  // namespace

Instance read_instance(const std::filesystem::path& file, Notes& notes) {
  return io::read_instance(file, {}, notes);
}

Instance io::read_instance(const std::filesystem::path& file, const PlanConverter& converter,
                           Notes& notes) {
  return with_text_of(file, notes, [&](std::string_view text, Notes& own) {
    Instance instance = instance_in(text, own, converter);
    if (instance.name.empty()) instance.name = file.stem().string();
    validate(instance);
    warn_of_unknown_keys(instance, own);
    return instance;
  });
}

std::string io::read_text(const std::filesystem::path& file, Notes& notes) {
  return with_text_of(file, notes, [](const std::string& text, Notes& /*own*/) { return text; });
}

void read_demands(const std::filesystem::path& file, Instance& instance, Notes& notes) {
  instance = with_text_of(file, notes, [&](std::string_view text, Notes& own) {
    Instance loaded = instance;
    io::take_demands(text, loaded, own);
    if (loaded.demands.empty()) refuse("the file holds no demands");
    validate(loaded);
    warn_of_unknown_keys({.demands = loaded.demands}, own);
    if (!instance.demands.empty()) {
      own.remarks.push_back(fmt::format("its demands replace the network's {}",
                                        counted(instance.demands.size(), "demand")));
    }
    return loaded;
  });
}

void read_nodes(const std::filesystem::path& file, Instance& instance, Notes& notes) {
  instance = with_text_of(file, notes, [&](std::string_view text, Notes& own) {
    Instance loaded = instance;
    io::take_nodes(text, loaded, own);
    validate(loaded);
    return loaded;
  });
}

SavedPlan read_plan(const std::filesystem::path& file, Notes& notes) {
  return with_text_of(file, notes,
                      [](std::string_view text, Notes& /*own*/) { return io::plan_in(text); });
}

}  // namespace lambdaplan
