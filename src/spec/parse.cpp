#include "spec/parse.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "spec/formula_parser.h"
#include "spec/machine_parser.h"
#include "spec/record_parser.h"

namespace hearsay::spec {
namespace {

class StatementParser {
 public:
  StatementParser(Spec& spec, const Limits& limits)
      : spec_(spec), cursor_(spec.source), scope_(spec), formulas_(spec, cursor_, scope_, limits) {}

  void run() {
    while (!cursor_.at(TokenKind::end)) statement();
    if (all_carriers(spec_.alphabet).empty()) {
      spec_.alphabet.implicit_process = true;
      spec_.alphabet.processes.push_back({"main"});
      spec_.process_where.emplace_back();
      if (!spec_.opening)
        spec_.opening = {{spec_.source.file(), 1}, "the spec declares no process or action"};
    }
    formulas_.finish();
  }

 private:
  void statement() {
    const Span keyword = cursor_.peek().span;
    if (cursor_.take("process")) {
      list(&StatementParser::process);
    } else if (cursor_.take("family")) {
      list(&StatementParser::family);
    } else if (cursor_.take("channel")) {
      channel();
    } else if (cursor_.at("field") || cursor_.at("ignore") ||
               (cursor_.at("action") && cursor_.at("from", 2))) {
      parse_record_statement(spec_, cursor_, scope_, formulas_);
    } else if (cursor_.take("time")) {
      time(keyword);
    } else if (cursor_.take("action")) {
      actions();
    } else if (cursor_.take("let")) {
      let();
    } else if (cursor_.take("path")) {
      path();
    } else if (cursor_.take("rule")) {
      claim(spec_.rules, &FormulaParser::event_formula);
    } else if (cursor_.take("final")) {
      claim(spec_.finals, &FormulaParser::trace_formula);
    } else if (cursor_.take("assume")) {
      assumption(keyword);
    } else if (cursor_.take("automaton")) {
      automaton();
    } else if (cursor_.take("model")) {
      spec_.models.push_back(parse_model(spec_, cursor_, scope_));
    } else {
      cursor_.unexpected(spec_.nodes.empty() ? "a statement such as `rule`"
                                             : "an operator or a new statement");
    }
  }

  std::string text(Span span) const { return std::string(spec_.source.text(span)); }

  void list(void (StatementParser::*item)(bool alone)) {
    (this->*item)(true);
    while (cursor_.take(",")) (this->*item)(false);
  }

  // After a list of names it would be unclear which of them a clause belongs to.
  bool take_clause(std::string_view word, bool alone) {
    if (cursor_.at(word) && !alone) {
      spec_.source.fail(cursor_.peek().span, fmt::format("`{}` follows a list of names", word),
                        "give this lifeline a statement of its own");
    }
    return cursor_.take(word);
  }

  void process(bool alone) {
    const Span name = cursor_.expect_name("a name for the process");
    std::optional<NodeId> where;
    if (take_clause("where", alone)) {
      scope_.open_alphabet(name, "this process is defined by `where`");
      where = formulas_.condition();
    }
    scope_.declare_carrier(name, Carrier::process(spec_.alphabet.processes.size()));
    spec_.alphabet.processes.push_back({.name = text(name), .by_actions = !where});
    spec_.process_where.push_back(where);
  }

  std::uint32_t field() {
    const Span span = cursor_.expect(TokenKind::field, "a field such as .name");
    return scope_.field(field_value(spec_.source, span), span);
  }

  void family(bool alone) {
    if (cursor_.at(TokenKind::word) && is_reserved(cursor_.text()) && !cursor_.at("path")) {
      spec_.source.fail(cursor_.peek().span,
                        fmt::format("`{}` is a reserved word, so it cannot name a family", cursor_.text()),
                        fmt::format("for a field of that name, write `family {} by .{}`", cursor_.text()[0],
                                    cursor_.text()));
    }
    const Span name = cursor_.expect_lifeline("a name for the family");
    scope_.open_alphabet(name, "this declares a family");
    Family family{text(name)};
    if (take_clause("by", alone)) {
      family.fields.push_back(field());
      while (cursor_.take(",")) family.fields.push_back(field());
    } else {
      family.fields.push_back(scope_.field({{family.name}}, name));
    }
    spec_.family_until.push_back(take_clause("until", alone) ? std::optional(formulas_.condition())
                                                             : std::nullopt);
    scope_.declare_carrier(name, Carrier::family(spec_.alphabet.families.size()));
    spec_.alphabet.families.push_back(std::move(family));
    spec_.family_spans.push_back(name);
  }

  std::optional<NodeId> channel_end(std::string_view keyword, ChannelEnd& end) {
    cursor_.expect(keyword);
    do {
      end.fields.push_back(field());
    } while (cursor_.take(","));
    return cursor_.take("where") ? std::optional(formulas_.condition()) : std::nullopt;
  }

  void channel() {
    const Span name = cursor_.expect_name("a name for the channel");
    scope_.open_alphabet(name, "this declares a channel");
    Channel channel{text(name)};
    const std::optional<NodeId> sends = channel_end("from", channel.send);
    const std::optional<NodeId> receives = channel_end("to", channel.receive);
    if (channel.send.fields.size() != channel.receive.fields.size()) {
      spec_.source.fail(cursor_.since(name), "the two ends of this channel have different numbers of fields",
                        "an id is matched by position, so list as many fields after `to` as after `from`");
    }
    if (channel.send.fields == channel.receive.fields && !receives) {
      spec_.source.fail(cursor_.since(name), "every sender would receive its own message",
                        "name other fields for the ids received, or tell the ends apart: `from .id where put "
                        "to .id where got`");
    }
    for (bool more = true; more;) {
      more = take_flag("unicast", channel.unicast) || take_flag("optional", channel.optional) ||
             take_flag("retried", channel.retried);
    }
    if (channel.unicast && (channel.optional || channel.retried)) {
      spec_.source.fail(cursor_.since(name), "`optional` and `retried` do not go with `unicast`",
                        "they need to remember a message that has been received; drop `unicast`");
    }
    scope_.declare_carrier(name, Carrier::channel(spec_.alphabet.channels.size()));
    spec_.alphabet.channels.push_back(std::move(channel));
    spec_.channel_where.push_back({sends, receives});
  }

  bool take_flag(std::string_view word, bool& flag) {
    if (flag || !cursor_.take(word)) return false;
    flag = true;
    return true;
  }

  void time(Span keyword) {
    if (spec_.time.span) {
      spec_.source.fail(
          keyword, fmt::format("line {} already names the time field", spec_.source.line(*spec_.time.span)),
          "keep one `time`; `field time = …` can gather several fields into one");
    }
    spec_.time.span = cursor_.expect(TokenKind::field, "a field such as .ts");
    spec_.time.field = field_value(spec_.source, *spec_.time.span);
    if (!cursor_.take("in")) return;
    std::int64_t per_second = 1;
    for (const std::string_view unit : {"s", "ms", "us", "ns"}) {
      if (cursor_.take(unit)) {
        spec_.time.per_second = per_second;
        return;
      }
      per_second *= 1000;
    }
    cursor_.unexpected("`s`, `ms`, `us` or `ns`");
  }

  void actions() {
    std::vector<Span> names;
    do {
      names.push_back(cursor_.at(TokenKind::string) ? cursor_.take() : cursor_.expect_name("an action"));
    } while (cursor_.take(","));
    cursor_.expect("at");
    std::vector<std::uint32_t> location;
    do {
      const Span name = cursor_.expect_name("a process");
      const std::uint32_t process = scope_.carrier_of_kind(name, Carrier::Kind::process);
      if (!spec_.alphabet.processes[process].by_actions) {
        spec_.source.fail(name, fmt::format("the events of `{}` come from its `where`", text(name)),
                          "add the action to that condition");
      }
      if (std::ranges::count(location, process) == 0) location.push_back(process);
    } while (cursor_.take(","));
    std::ranges::sort(location);
    for (const Span name : names) {
      const std::string action = scope_.action_name(name);
      scope_.declared_actions.declare(spec_.source, name, action, spec_.alphabet.actions.size());
      spec_.alphabet.actions.push_back({action, scope_.action_test(name), location});
    }
  }

  void let() {
    const Span name = cursor_.expect_name("a name");
    cursor_.expect("=");
    const NodeId body = formulas_.whole(formulas_.any_formula());
    if (const std::optional<Span> use = formulas_.use_as_action(text(name))) {
      spec_.source.fail(
          name,
          fmt::format("`{}` is defined here, but line {} already uses it as an action", text(name),
                      spec_.source.line(*use)),
          fmt::format("move the `let` above its first use, or write the action as \"{}\"", text(name)));
    }
    scope_.lets.declare(spec_.source, name, text(name), spec_.lets.size());
    spec_.lets.push_back({text(name), name, body});
  }

  void path() {
    const Span name = cursor_.expect_name("a name");
    if (text(name) == "back" || text(name) == "prev") {
      spec_.source.fail(name, fmt::format("`{}` is a path already", text(name)), "choose another name");
    }
    cursor_.expect("=");
    const NodeId body = formulas_.path();
    scope_.paths.declare(spec_.source, name, text(name), spec_.paths.size());
    spec_.paths.push_back({text(name), name, body});
  }

  void claim(std::vector<Definition>& claims, NodeId (FormulaParser::*body)()) {
    const Span name = cursor_.expect_name("a name");
    (&claims == &spec_.rules ? rule_names_ : final_names_).declare(spec_.source, name, text(name), 0);
    cursor_.expect(":");
    claims.push_back({text(name), name, formulas_.whole((formulas_.*body)())});
  }

  void assumption(Span keyword) {
    const std::uint64_t line = spec_.source.line(keyword);
    const bool shares_line =
        !spec_.assumptions.empty() && spec_.source.line(spec_.assumptions.back().span) == line;
    on_this_line_ = shares_line ? on_this_line_ + 1 : 1;
    const std::string name =
        shares_line ? fmt::format("assume:{}.{}", line, on_this_line_) : fmt::format("assume:{}", line);
    spec_.assumptions.push_back(
        {name, keyword, formulas_.whole(formulas_.event_formula(), "in an `assume`")});
  }

  void automaton() {
    const Machine& machine = spec_.automata.emplace_back(parse_automaton(spec_, cursor_, scope_));
    final_names_.declare(spec_.source, machine.span, machine.name, 0);
    const auto index = static_cast<std::uint32_t>(spec_.automata.size() - 1);
    const NodeId body = formulas_.add({.form = Form::accepts, .span = machine.span, .index = index});
    spec_.nodes[body].of_traces = true;
    spec_.finals.push_back({machine.name, machine.span, body});
  }

  Spec& spec_;
  Cursor cursor_;
  Scope scope_;
  FormulaParser formulas_;
  Names rule_names_;
  Names final_names_;
  std::size_t on_this_line_ = 0;  ///< Assumptions.
};

}  // namespace

Spec parse(std::string file, std::string text, const Limits& limits) {
  // Spans are 32-bit offsets.
  const std::size_t most = std::min<std::size_t>(limits.file_bytes, UINT32_MAX - 1);
  if (text.size() > most) {
    throw Error({file}, fmt::format("the spec is longer than {} bytes", most), "raise --max-file-bytes");
  }
  Spec spec{Source(std::move(file), std::move(text))};
  StatementParser(spec, limits).run();
  return spec;
}

}  // namespace hearsay::spec
