#pragma once

#include <map>
#include <string>
#include <string_view>

namespace mullion::test {

/// Reads the bytes and uses what they hold. Any bytes may be refused with Error; anything else
/// that is thrown is a fault. An input that stands for several files has a line `====` between
/// them.
using Parser = void (*)(std::string_view input);

/// By the name of their folder of seeds.
const std::map<std::string, Parser>& parsers();

}  // namespace mullion::test
