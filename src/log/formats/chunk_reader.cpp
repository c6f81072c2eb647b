// Streams a file through a format. Any thread may take the next chunk and parse it; the results wait in a
// ring, from which read() hands them over in order and gives them their line numbers.
#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>

#include "base/interrupt.h"
#include "log/formats/chunk_details.h"
#include "log/formats/format.h"
#include "log/formats/reports.h"
#include "log/input/chunker.h"
#include "log/input/encoding.h"

namespace hearsay::log {
namespace {

struct Parsed {
  std::atomic<bool> ready = false;
  std::shared_ptr<ChunkDetails> details;
  Chunk chunk;
  Records records;
  RunNotes notes;
  std::optional<std::uint64_t> legacy_line;
  std::optional<BadRecord> bad;
  std::exception_ptr failure;
};

/// What one thread needs to parse.
struct Tools {
  Tools(const Plan& plan, const Format& format) : collector(plan), parser(format.parser(collector)) {}
  Collector collector;
  std::unique_ptr<Parser> parser;
  std::size_t last_count = 0;
};

// Chunks shrink as files multiply, so that all of them together hold a few megabytes. They also shrink with
// their lines, so that a chunk's columns stay in the cache.
std::size_t chunk_bytes(const Context& context, const Input& input) {
  constexpr std::size_t lines_a_chunk = 2048;
  const std::string_view sample = input.head().substr(0, 4096);
  const std::size_t line_bytes = sample.size() / (std::ranges::count(sample, '\n') + 1);
  const std::size_t most = std::clamp<std::size_t>(lines_a_chunk * line_bytes, 64 << 10, 256 << 10);
  return std::clamp<std::size_t>((std::size_t{1} << 20) / context.files, 8 << 10, most);
}

std::size_t ring_size(const Context& context, const Input& input) {
  if (input.live() || context.workers.count() == 0) return 1;
  return context.files > 2 ? 3 : 4 * (context.workers.count() + 1);
}

bool is_ascii_line(std::string_view text, std::uint32_t line) {
  for (; line > 0; --line) text.remove_prefix(text.find('\n') + 1);
  return std::ranges::all_of(text.substr(0, text.find('\n')), [](unsigned char c) { return c < 0x80; });
}

// The waits here last microseconds, far less than it costs to sleep and be woken.
template <class Condition>
bool spin_until(Condition&& condition) {
  for (int tries = 0; tries < 200; ++tries) {
    if (condition()) return true;
    std::this_thread::yield();
  }
  return false;
}

class ChunkReader final : public Reader, private Workers::Job {
 public:
  ChunkReader(SharedContext context, std::unique_ptr<Input> input, std::shared_ptr<const Format> format,
              std::uint64_t lines_before)
      : context_(std::move(context)),
        input_(std::move(input)),
        file_(std::make_shared<ChunkedFile>()),
        chunker_(*input_, format->splitter(), chunk_bytes(*context_, *input_),
                 context_->options.limits.line_bytes),
        ring_(ring_size(*context_, *input_)),
        line_(lines_before + 1) {
    file_->name = input_->name();
    file_->format = std::move(format);
    file_->plan = context_->shared_plan;
  }

  ~ChunkReader() override {
    exhausted_ = true;
    context_->workers.withdraw(*this);
  }

  const std::string& name() const override { return file_->name; }

  bool read(Records& records) override {
    records.details.reset();
    while (!ended_) {
      if (interrupt_requested()) throw Interrupted();
      Parsed& parsed = ring_[delivered_ % ring_.size()];
      while (!parsed.ready && work()) {
      }
      if (!spin_until([&] { return parsed.ready.load(); })) parsed.ready.wait(false);
      const bool has_records = deliver(parsed, records);
      parsed.ready = false;
      ++delivered_;
      // A small file starts no thread, and a worker is woken only when there is a good deal to do.
      const bool has_room = 2 * (taken_ - delivered_) <= ring_.size();
      if (ring_.size() > 1 && delivered_ > 2 && has_room && !exhausted_) context_->workers.offer(*this);
      if (has_records) return true;
    }
    if (failure_) std::rethrow_exception(failure_);
    return false;
  }

 private:
  bool work() noexcept override {
    std::unique_lock lock(input_mutex_, std::defer_lock);
    if (!spin_until([&] { return lock.try_lock(); })) lock.lock();
    if (exhausted_ || taken_ - delivered_ >= ring_.size()) return false;
    Parsed& parsed = ring_[taken_ % ring_.size()];
    const std::uint64_t number = taken_++;
    parsed.chunk = Chunk{.first = number == 0};
    parsed.records.count = 0;
    parsed.notes = {};
    parsed.legacy_line.reset();
    try {
      parsed.details = std::make_shared<ChunkDetails>(file_);
      parsed.chunk.last = !chunker_.next(parsed.details->buffer);
      if (parsed.chunk.last) exhausted_ = true;
      const bool is_ascii = chunker_.is_ascii();
      lock.unlock();
      parse(parsed, number, is_ascii);
    } catch (BadRecord& bad) {
      parsed.bad = std::move(bad);
    } catch (...) {
      parsed.failure = std::current_exception();
    }
    if (parsed.bad || parsed.failure) exhausted_ = true;
    parsed.ready = true;
    parsed.ready.notify_one();
    return true;
  }

  void parse(Parsed& parsed, std::uint64_t number, bool is_ascii) {
    Buffer& buffer = parsed.details->buffer;
    if (const auto recoded = is_ascii ? std::nullopt : recode_legacy_lines(buffer.text())) {
      parsed.legacy_line = recoded->first_line;
      buffer = Buffer(recoded->text);
    } else if (buffer.text().size() < buffer.capacity() / 4) {
      // A line from a pipe that waits for its send must not hold on to a whole chunk's memory.
      file_->buffers.give(std::exchange(buffer, Buffer(buffer.text())));
    }
    std::unique_ptr<Tools> tools = take_tools();
    parsed.chunk.text = buffer.text();
    parsed.chunk.places.reserve(std::min(tools->last_count + tools->last_count / 8, buffer.text().size()));
    tools->collector.start(number);
    tools->collector.set_file(name());
    try {
      tools->parser->parse(parsed.chunk);
    } catch (BadRecord& bad) {
      tools->collector.drop_record();
      if (parsed.legacy_line && !bad.cut_off && !is_ascii_line(buffer.text(), parsed.chunk.line))
        bad.remedy += "; the log is not UTF-8, so name its encoding with --encoding";
      parsed.bad = std::move(bad);
    }
    tools->collector.finish(parsed.records);
    tools->last_count = parsed.records.count;
    parsed.notes = tools->collector.take_notes();
    const std::lock_guard lock(tools_mutex_);
    idle_tools_.push_back(std::move(tools));
  }

  std::unique_ptr<Tools> take_tools() {
    const std::lock_guard lock(tools_mutex_);
    if (idle_tools_.empty()) return std::make_unique<Tools>(context_->plan, *file_->format);
    std::unique_ptr<Tools> tools = std::move(idle_tools_.back());
    idle_tools_.pop_back();
    return tools;
  }

  bool deliver(Parsed& parsed, Records& records) {
    const Chunk& chunk = parsed.chunk;

    const bool cut_in_character = parsed.bad && parsed.bad->cut_off && parsed.legacy_line == chunk.line;
    if (parsed.legacy_line && !cut_in_character) {
      context_->warn_of_legacy_encoding({name(), line_ + *parsed.legacy_line});
    }
    if (chunk.odd_lines.lines != 0) odd_lines_.add(line_ + chunk.odd_lines.first_line, chunk.odd_lines.lines);
    for (PatternUse& use : parsed.notes.patterns) {
      if (!use.nearest) continue;
      use.nearest->file = name();
      use.nearest->line += line_;
    }
    const std::size_t count = parsed.records.count + parsed.notes.ignored.size();
    if (count != 0) {
      parsed.details->ignored = parsed.notes.ignored;
      parsed.details->places = std::move(parsed.chunk.places);
      parsed.details->first_line = line_;
      parsed.details->first_ordinal = records_ + 1;
      records_ += count;
      std::swap(records, parsed.records);
      records.details = std::move(parsed.details);
    }
    context_->record(parsed.notes, count != 0 ? records.details.get() : nullptr);
    parsed.details.reset();
    line_ += chunk.line;
    if (chunk.last || parsed.bad || parsed.failure) end(parsed);
    return count != 0;
  }

  void end(const Parsed& parsed) {
    ended_ = true;
    failure_ = parsed.failure;
    Observations& observations = context_->observations;
    odd_lines_.is_all = records_ == 0;
    if (odd_lines_.lines != 0 && !failure_ && (!parsed.bad || parsed.bad->cut_off))
      observations.warnings.push_back(file_->format->odd_lines_warning(name(), odd_lines_));
    if (parsed.bad && !parsed.bad->cut_off) {
      failure_ = std::make_exception_ptr(located(*parsed.bad, {name(), line_}));
    } else if (parsed.bad || (!failure_ && input_->cut_short())) {
      observations.note_cut_off(located(parsed.bad.value_or(stream_cut_short()), {name(), line_}));
    }
  }

  SharedContext context_;
  std::unique_ptr<Input> input_;
  std::shared_ptr<ChunkedFile> file_;

  std::mutex input_mutex_;
  Chunker chunker_;
  std::atomic<std::uint64_t> taken_ = 0;
  std::atomic<bool> exhausted_ = false;

  std::mutex tools_mutex_;
  std::vector<std::unique_ptr<Tools>> idle_tools_;

  std::vector<Parsed> ring_;
  std::atomic<std::uint64_t> delivered_ = 0;

  // Only the calling thread touches the rest.
  std::uint64_t line_;
  std::uint64_t records_ = 0;
  OddLines odd_lines_;

  bool ended_ = false;
  std::exception_ptr failure_;
};

}  // namespace

std::unique_ptr<Reader> read_in_chunks(SharedContext context, std::unique_ptr<Input> input,
                                       std::shared_ptr<const Format> format, std::uint64_t lines_before) {
  return std::make_unique<ChunkReader>(std::move(context), std::move(input), std::move(format), lines_before);
}

}  // namespace hearsay::log
