#include "hearsay/node.h"

#include <fmt/core.h>

#include <algorithm>

#include "api/token.h"
#include "base/error.h"
#include "log/fields/event_columns.h"
#include "order/combinations.h"
#include "run/stepper.h"

namespace hearsay {
namespace {

/// What a step can take before it must allocate.
constexpr std::size_t usual_tokens = 63;
constexpr std::size_t usual_id_size = 64;

void require_distributed(const api::Compiled& spec) {
  logic::require_finite(spec.infinite, "a Node");
  if (spec.layout.words(Carrier::log()) != 0) {
    throw Error("the spec's automaton needs the whole log", "set SpecOptions::distribute_automata");
  }
  if (spec.layout.carriers() > api::most_token_carriers) {
    throw Error("a token cannot tell so many processes apart", "use a family");
  }
}

Carrier lifeline_named(const Alphabet& alphabet, std::string_view name) {
  std::vector<Carrier> carriers = all_carriers(alphabet);
  std::erase_if(carriers, [](Carrier carrier) { return carrier.kind == Carrier::Kind::channel; });
  if (alphabet.implicit_process && name.empty()) return carriers.front();
  std::vector<std::string> names;
  names.reserve(carriers.size());
  for (const Carrier carrier : carriers) names.push_back(carrier_name(alphabet, carrier));
  return carriers[api::position_of(names, name, "process or family")];
}

}  // namespace

struct Node::State {
  State(const Spec& given, std::string_view lifeline)
      : handle(given),
        spec(handle.compiled()),
        alphabet(spec.cascade.alphabet),
        carrier(lifeline_named(alphabet, lifeline)),
        room(api::row_room(spec)),
        events(alphabet),
        stepper(spec.cascade, spec.layout),
        own(room),
        sent(room * alphabet.channels.size()),
        taken(room * usual_tokens),
        tests(words_for(alphabet.tests.size())),
        met(spec.layout.carriers()),
        token(api::token_size(spec)) {
    require_distributed(spec);
    accesses.reserve(1 + usual_tokens + alphabet.channels.size());
    values.reset(spec.watched.size(), 1);
    grow_buffers();
  }

  /// Reads a large event: twice, since the columns and the records swap their buffers.
  void grow_buffers() {
    const std::string both_id_and_number(usual_id_size, '1');
    for (int round = 0; round < 2; ++round) {
      for (const Field& field : alphabet.fields) {
        const std::string name = field.flat();
        for (std::size_t copy = 0; copy <= usual_tokens; ++copy) events.add_field(name, both_id_and_number);
      }
      read({});
    }
  }

  /// False if the spec ignores the event.
  bool read(const Event& event) {
    for (const FieldValue& field : event.fields) events.add_field(field.name, field.value);
    events.end_event(event.action);
    events.take(records);
    if (records.count == 0) return false;
    evaluate_conditions(alphabet, records.tests, 1, conditions);
    for (std::size_t test = 0; test < alphabet.tests.size(); ++test) {
      put_bit(tests.data(), test, records.tests.get(test, 0));
    }
    return true;
  }

  void meet(std::span<const TokenView> tokens) {
    if (taken.size() < room * tokens.size()) taken.resize(room * tokens.size());
    accesses.assign(1, {carrier, own.data()});
    for (std::size_t index = 0; index < tokens.size(); ++index) {
      Word* row = &taken[index * room];
      const api::TokenLabel label = api::read_token(spec, tokens[index], row);
      if (label.ended) throw Error("a token comes from a member that has ended", "reset() that node first");
      accesses.push_back({label.carrier, row, true, label.carrier.kind != Carrier::Kind::channel});
    }
    std::ranges::fill(met, 0);
    for (const run::RowAccess& access : accesses) ++met[spec.layout.number(access.carrier)];
    for (std::uint32_t channel = 0; channel < alphabet.channels.size(); ++channel) {
      accesses.push_back({Carrier::channel(channel), &sent[channel * room], false, true});
    }
  }

  /// Ids are optional, since the tokens say who takes part. Those that are given must agree with them.
  void check_participants(std::string_view action) const {
    const auto expect = [&](Carrier other, std::size_t wanted, std::string_view kind,
                            std::string_view method) {
      const std::size_t given = met[spec.layout.number(other)];
      if (given == wanted) return;
      throw Error(fmt::format("`{}` involves {} `{}` {} times, but this node and its tokens make {}", action,
                              kind, carrier_name(alphabet, other), wanted, given),
                  fmt::format("step only an event's own nodes, each with {}", method));
    };
    for (std::uint32_t p = 0; p < alphabet.processes.size(); ++p) {
      expect(Carrier::process(p), conditions.get(alphabet.processes[p].condition, 0) ? 1 : 0, "process",
             "the state() of every other");
    }
    for (std::uint32_t f = 0; f < alphabet.families.size(); ++f) {
      const std::size_t members = order::count_combinations(alphabet.families[f].fields, records);
      if (members != 0) expect(Carrier::family(f), members, "family", "the state() of every other");
    }
    for (std::uint32_t c = 0; c < alphabet.channels.size(); ++c) {
      const std::size_t messages = order::count_messages(alphabet.channels[c].receive, records, conditions);
      const bool may_lack_some =
          alphabet.channels[c].optional && met[spec.layout.number(Carrier::channel(c))] < messages;
      if (messages != 0 && !may_lack_some)
        expect(Carrier::channel(c), messages, "channel", "the token of every message received");
    }
  }

  Spec handle;
  const api::Compiled& spec;
  const Alphabet& alphabet;
  Carrier carrier;
  std::size_t room;  ///< Words between rows.
  log::EventColumns events;
  run::Stepper stepper;
  bool ended = false;
  bool has_stepped = false;
  std::vector<Word> own, sent, taken, tests;
  std::vector<std::size_t> met;  ///< Participants and messages received, by carrier.
  std::vector<run::RowAccess> accesses;
  log::Records records;
  BitColumns conditions, values;
  Token token;
};

Node::Node(const Spec& spec, std::string_view lifeline) : state_(std::make_unique<State>(spec, lifeline)) {}
Node::Node(Node&&) noexcept = default;
Node& Node::operator=(Node&&) noexcept = default;
Node::~Node() = default;

Verdicts Node::step(const Event& event, std::span<const TokenView> tokens) {
  State& node = *state_;
  if (node.ended) throw Error("this member has ended", "call reset() to make it a new member");
  if (!node.read(event)) {
    node.values.reset(node.spec.watched.size(), 1);
    return node.spec.verdicts(node.values, 1);
  }
  node.meet(tokens);
  node.check_participants(event.action);
  node.stepper.step(node.tests.data(), node.accesses);
  node.has_stepped = true;
  if (node.carrier.kind == Carrier::Kind::family) {
    const std::optional<std::uint32_t> until = node.alphabet.families[node.carrier.index].until;
    node.ended = until && node.conditions.get(*until, 0);
  }
  for (std::size_t k = 0; k < node.spec.watched.size(); ++k) {
    *node.values.column(k) = node.stepper.value(node.spec.watched[k]) ? 1 : 0;
  }
  return node.spec.verdicts(node.values, 1);
}

TokenView Node::message(std::size_t channel) {
  State& node = *state_;
  api::check_position(channel, node.alphabet.channels.size(), "channel");
  if (!node.has_stepped)
    throw Error("no event has sent a message", "call step() with the sending event first");
  api::write_token(node.spec, {Carrier::channel(channel)}, &node.sent[channel * node.room], node.token);
  return node.token;
}

TokenView Node::state() {
  api::write_token(state_->spec, {state_->carrier, state_->ended}, state_->own.data(), state_->token);
  return state_->token;
}

bool Node::ended() const { return state_->ended; }

void Node::reset() {
  std::ranges::fill(state_->own, 0);
  state_->ended = state_->has_stepped = false;
}

void Node::restore(TokenView state) {
  State& node = *state_;
  const api::TokenLabel label = api::read_token(node.spec, state, node.taken.data());
  if (label.carrier != node.carrier) {
    throw Error(
        fmt::format("the token is of `{}`, and this node of `{}`", carrier_name(node.alphabet, label.carrier),
                    carrier_name(node.alphabet, node.carrier)),
        "restore a node from its own state()");
  }
  std::copy_n(node.taken.begin(), node.room, node.own.begin());
  node.ended = label.ended;
  node.has_stepped = false;
}

std::vector<Final> finals(const Spec& spec, std::span<const TokenView> states) {
  const api::Compiled& compiled = spec.compiled();
  require_distributed(compiled);
  run::Runner runner(compiled.cascade, run::EngineKind::step, {}, {});
  std::vector<std::size_t> given(compiled.cascade.alphabet.processes.size());
  std::vector<Word> row(api::row_room(compiled));
  for (const TokenView state : states) {
    const Carrier carrier = api::read_token(compiled, state, row.data()).carrier;
    if (carrier.kind == Carrier::Kind::channel)
      throw Error("finals cannot use a message's token", "pass each node's state()");
    run::RowTable& rows = runner.states()[carrier];
    if (carrier.kind == Carrier::Kind::family) {
      rows.grow(rows.slots + 1);
    } else {
      ++given[carrier.index];
    }
    std::copy_n(row.begin(), rows.words, rows.row(rows.slots - 1));
  }
  for (std::size_t process = 0; process < given.size(); ++process) {
    if (given[process] == 1) continue;
    throw Error(fmt::format("finals need one state of process `{}`, and got {}",
                            compiled.cascade.alphabet.processes[process].name, given[process]),
                "pass each node's state() once");
  }
  return compiled.named(runner.finals());
}

}  // namespace hearsay
