// Compression, encodings, pipes and threads: all that lies between a file and its format.
#include <gtest/gtest.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <thread>

#include "base/interrupt.h"
#include "log/input/ascii.h"
#include "log/reading.h"
#include "support/process.h"

namespace hearsay::log {
namespace {

using hearsay::testing::Scratch;

class Pipe {
 public:
  Pipe() { EXPECT_EQ(pipe(ends_.data()), 0); }
  ~Pipe() {
    close(ends_[0]);
    close(ends_[1]);
  }

  void write(std::string_view text) const {
    EXPECT_EQ(::write(ends_[1], text.data(), text.size()), text.size());
  }
  std::unique_ptr<Reader> reader(const ReadOptions& options = {}) {
    return std::move(
        open_readers(alphabet_, {"/dev/fd/" + std::to_string(ends_[0])}, options, observations_).front());
  }

 private:
  std::array<int, 2> ends_{};
  Alphabet alphabet_;
  Observations observations_;
};

std::string numbered_lines(std::size_t count) {
  std::string text;
  for (std::size_t line = 1; line <= count; ++line) {
    text += "{\"k\":" + std::to_string(line) + (line % 3 == 0 ? ",\"action\":\"third\"}\n" : "}\n");
  }
  return text;
}

/// Runs the shell command on the text, and reads what it prints.
Reading read_after(const std::string& command, const std::string& text, const ReadOptions& options = {}) {
  const Scratch scratch;
  scratch.write("in", text);
  EXPECT_EQ(scratch.run("(" + command + ") < in > log").err, "");
  return Probe().ids("k").read_files({scratch.path("log")}, options);
}

TEST(Input, UnpacksGzipAndZstd) {
  const std::string text = numbered_lines(30'000);
  const Reading plain = read_after("cat", text);
  for (const std::string tool : {"gzip", "zstd"}) {
    EXPECT_EQ(read_after("t=" + tool + "; head -c 1000 in | $t; tail -c +1001 in | $t", text).ids, plain.ids);
    const Reading cut = read_after(tool + " > packed; head -c -20 packed", text);
    EXPECT_TRUE(cut.observations.cut_off) << tool;
    EXPECT_TRUE(plain.ids[0].starts_with(cut.ids.at(0)));
    EXPECT_TRUE(read_after(tool + " > packed; head -c -2 packed", text).observations.cut_off) << tool;
    EXPECT_TRUE(mentions(read_after(tool + "; echo rubbish", text).error, {"damaged"}));
  }
  EXPECT_TRUE(mentions(Probe().read("log.csv", "PK\3\4").error, {"spreadsheet"}));
}

TEST(Input, DropsTheRowThatACutStreamEndsIn) {
  const Reading reading = read_after("gzip > packed; head -c -8 packed", "k\n123\n12", {.format = "csv"});
  EXPECT_EQ(reading.ids, Strings{"123"});
  EXPECT_TRUE(reading.observations.cut_off);
}

TEST(Input, DecodesUnicodeWithOrWithoutAMark) {
  for (const std::string encoding : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    for (const std::string mark : {"", "\uFEFF"}) {
      const Reading reading =
          read_after("iconv -f UTF-8 -t " + encoding + " | gzip", mark + "{\"k\":\"é😀\"}\r\n");
      EXPECT_EQ(reading.error + reading.warnings(), "");
      EXPECT_EQ(reading.ids, Strings{"é😀"}) << encoding;
    }
  }
}

TEST(Input, ReadsOtherBytesAsWindows1252AndSaysSo) {
  const std::string text = "{\"k\":\"é\"}\n{\"k\":\"\x80\xE9\x81\"}\n";
  const Reading guessed = read_after("cat", text);
  EXPECT_EQ(guessed.ids, Strings{"é €é\u0081"});
  EXPECT_TRUE(mentions(guessed.warnings(), {"log:2", "--encoding"}));
  const Reading told = read_after("tail -1", text, {.encoding = "windows-1251"});
  EXPECT_EQ(told.ids, Strings{"ЂйЃ"});
  EXPECT_EQ(told.warnings(), "");
  EXPECT_TRUE(mentions(read_after("cat", text, {.encoding = "utf-8"}).error, {"log:2", "not valid utf-8"}));
  EXPECT_TRUE(mentions(read_after("cat", text, {.encoding = "klingon"}).error, {"'klingon'"}));
}

TEST(Input, NamesFilesThatItCannotRead) {
  const Scratch scratch;
  EXPECT_TRUE(mentions(Probe().read_files({scratch.path("absent")}).error, {"absent", "No such file"}));
  EXPECT_TRUE(mentions(Probe().read_files({scratch.path(".")}).error, {"directory"}));
}

TEST(Threads, KeepOrderAndReportTheFirstFault) {
  const std::string text = numbered_lines(20'000) + "{\n" + numbered_lines(500) + "]\n";
  const Probe probe = Probe().action("third").ids("k");
  const Reading alone = probe.read("log.jsonl", text, {.threads = 1});
  EXPECT_TRUE(mentions(alone.error, {"log.jsonl:20001"}));
  for (const std::size_t threads : {2, 5}) {
    // The limit makes hundreds of small chunks.
    const Reading shared = probe.read("log.jsonl", text, {.threads = threads, .limits = {.line_bytes = 500}});
    EXPECT_EQ(shared.error, alone.error);
    EXPECT_EQ(shared.tests, alone.tests);
    EXPECT_EQ(shared.lines(), alone.ids[0]);
    EXPECT_EQ(shared.ordinals(), shared.ids[0]);
    EXPECT_EQ(shared.observations.actions, Strings{"third"});
  }
}

TEST(Threads, LetDetailsOutliveAReaderThatStopsEarly) {
  Records records;
  {
    const Alphabet alphabet;
    Observations observations;
    const auto reader = open_text(alphabet, "log.jsonl", numbered_lines(9'000),
                                  {.threads = 3, .limits = {.line_bytes = 99}}, observations);
    for (int run = 0; run < 50; ++run) ASSERT_TRUE(reader->read(records));
  }
  EXPECT_EQ(records.details->fields(0)[0].second, std::to_string(records.details->origin(0).line));
}

// The writer stays open and silent, so a reader that waited for more would never return.
TEST(Pipes, HandOverEachRecordAsItArrives) {
  const std::vector<std::tuple<ReadOptions, std::string, std::string>> streams = {
      {{}, "{\"action\":\"a\"}\n{\"act", "ion\":\"b\"}\n"},
      {{}, "[{\"action\":\"a\"}", ",{\"action\":\"b\"}"},
      {{}, "id,action\n1,a\n\"\n", "\",b\n"},
      {{}, "T1|a(1)|1\n", "T1|b(1)|1\n"},
      {{}, "action=a\n", "action=b\n"},
      {{}, "web | {\"action\":\"a\"}\n", "web | {\"action\":\"b\"}\n"},
      {{.records = "all"}, "{\"all\":[{\"action\":\"a\"}", ",{\"action\":\"b\"}"},
      {{.columns = "id,action"}, "1,a\n", "2,b\n"},
      {{.format = "word"}, "a\n", "b "},
      {{.patterns = {"(?<action>.+)"}}, "a\n", "b\n"}};
  for (const auto& [options, first, second] : streams) {
    Pipe pipe;
    const auto reader = pipe.reader(options);
    Reading reading;
    for (const std::string& text : {first, second}) {
      pipe.write(text);
      Records records;
      ASSERT_TRUE(reader->read(records));
      reading.append(records);
    }
    EXPECT_EQ(reading.actions(), "a b");
  }
}

[[noreturn]] void interrupt_a_blocked_read() {
  catch_interrupts();
  Pipe pipe;
  std::thread([] {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    raise(SIGINT);
  }).detach();
  try {
    Records records;
    pipe.reader()->read(records);
  } catch (const Interrupted&) {
    _exit(0);
  }
  _exit(1);
}

TEST(PipesDeathTest, StopWaitingWhenInterrupted) {
  EXPECT_EXIT(interrupt_a_blocked_read(), ::testing::ExitedWithCode(0), "");
}

TEST(Input, DropsTheZerosThatRotationLeaves) {
  for (const std::size_t size : {1, 2, 3, 4, 37, 100'000}) {
    const std::string zeros(size, '\0');
    std::string log = zeros;
    log.append(numbered_lines(2)).append(zeros).append("{\"k\":3}\n").append(zeros);
    const Reading reading = Probe().ids("k").read("log", log, {.limits = {.line_bytes = 100}});
    EXPECT_EQ(reading.error + reading.warnings(), "") << size;
    EXPECT_EQ(reading.ids[0], "1 2 3") << size;
  }
}

TEST(Input, KeepsALastLetterThatCouldHaveTakenAnAccent) {
  EXPECT_EQ(read_after("cat", "k\nab", {.format = "csv", .encoding = "WINDOWS-1258"}).ids, Strings{"ab"});
}

TEST(Input, TakesLongZstdWindowsUpToALimit) {
  const std::string text = numbered_lines(2);
  EXPECT_EQ(read_after("cat | zstd --long=28", text).ids, Strings{"1 2"});
  EXPECT_TRUE(mentions(read_after("cat | zstd --long=28", text, {.limits = {.window_bytes = 1 << 27}}).error,
                       {"--max-window-bytes"}));
  EXPECT_EQ(read_after(R"(zstd > packed; printf '\137\052\115\030\1\0\0\0x'; cat packed)", text).ids,
            Strings{"1 2"});
}

TEST(Pipes, ReadCsvAsAFileIsRead) {
  const Probe probe = Probe().compare("n", Comparison::less, Number{2});
  for (const Strings& lines : std::vector<Strings>{{"action,n\n", "a,\"1,234\"\n", "b,\"2,5\"\n"},
                                                   {"action;n\n", "a;1.234\n", "b;2,5\n"},
                                                   {"# x, action\n", "action;n\n", "a;1\n"}}) {
    const Scratch scratch;
    ASSERT_EQ(mkfifo(scratch.path("log.csv").c_str(), S_IRWXU), 0);
    std::jthread writer([&] {
      std::ofstream pipe(scratch.path("log.csv"));
      for (const std::string& line : lines) {
        pipe << line << std::flush;
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
      }
    });
    const Reading piped = probe.read_files({scratch.path("log.csv")});
    const Reading whole = probe.read(scratch.path("log.csv"), lines[0] + lines[1] + lines[2]);
    EXPECT_EQ(piped.tests, whole.tests);
    EXPECT_EQ(piped.error, whole.error);
  }
}

TEST(Input, TakesNoOtherByteForAscii) {
  std::string text(300, 'a');
  text[7] = 1;
  text[8] = 127;
  EXPECT_EQ(is_known_to_be_ascii(text), is_known_to_be_ascii(""));
  for (char& byte : text) {
    for (const char other : {'\0', '\x80', '\xFF'}) {
      const char own = std::exchange(byte, other);
      EXPECT_FALSE(is_known_to_be_ascii(text)) << &byte - text.data();
      byte = own;
    }
  }
}

}  // namespace
}  // namespace hearsay::log
