#include "core/base/text.h"

#include "support/refusal.h"

namespace mullion::test {
namespace {

using namespace std::string_literals;

TEST(Text, EveryEncodingGivesTheSameText) {
  const std::string clean = "a\n\xc3\xa9\n";
  for (const std::string& bytes :
       {clean, "\xef\xbb\xbf" + clean, "a\r\n\xe9\r"s, "\xff\xfe\x61\0\n\0\xe9\0\n\0"s,
        "\xfe\xff\0a\0\n\0\xe9\0\n"s, "a\0\n\0\xe9\0\n\0"s}) {
    EXPECT_EQ(decodeText(bytes), clean);
  }
}

TEST(Text, JoinsSurrogatePairs) {
  EXPECT_EQ(decodeText("\xff\xfe\x3c\xd8\xe0\xdf"s), "\xf0\x9f\x8f\xa0");
}

TEST(Text, RefusesWhatIsNotText) {
  EXPECT_THAT(refusal([] { decodeText("PK\3\4\0\0"s); }), mentions("not a text"));
  EXPECT_THAT(refusal([] { decodeText("\xff\xfe\x61"s); }), mentions("cut off"));
}

}  // namespace
}  // namespace mullion::test
