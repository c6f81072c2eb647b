// OCEL 2.0 as XML. An element means something only at its place, so each is known by its path.
#include "log/formats/xml/xml.h"

#include <map>

#include "log/formats/ocel/ocel.h"
#include "log/formats/reports.h"

namespace hearsay::log {
namespace {

class OcelXml final : public XmlHandler {
 public:
  explicit OcelXml(OcelTable& table) : table_(table) {}

  void open(const XmlElement& element) override {
    parents_.push_back(path_.size());
    path_.append("/").append(element.name);
    if (parents_.size() == 1 ? path_ != "/log" : path_ == "/log/trace") {
      throw BadRecord{"this is no OCEL log: it has the element " + quote(element.name) + " here",
                      "for a log of traces, give --format xes"};
    }
    if (event_) return open_in_event(element);
    if (path_ == "/log/event-types/event-type") {
      event_type_ = element.require("name");
    } else if (path_ == "/log/event-types/event-type/attributes/attribute") {
      types_[{event_type_, std::string(element.require("name"))}] = element.find("type").value_or("");
    } else if (path_ == "/log/objects/object") {
      table_.add_object(require_id(element), element.require("type"));
    } else if (path_ == "/log/events") {
      has_events_ = true;
    } else if (path_ == "/log/events/event") {
      event_.emplace().add(Value::Kind::text, "id", require_id(element));
      event_type_ = element.require("type");
      event_->add(Value::Kind::text, "type", event_type_);
      event_->add(Value::Kind::text, "time", element.require("time"));
      event_line_ = element.line;
    }
  }

  void text(std::string_view piece) override {
    if (attribute_name_) attribute_text_ += piece;
  }

  void close() override {
    if (path_ == "/log/events/event/attributes/attribute") {
      const auto type = types_.find({event_type_, *attribute_name_});
      event_->add_typed(type == types_.end() ? "" : type->second, *attribute_name_, attribute_text_);
      attribute_name_.reset();
    } else if (path_ == "/log/events/event/attributes" || path_ == "/log/events/event/objects") {
      event_->close();
    } else if (path_ == "/log/events/event") {
      table_.add_event(*std::exchange(event_, std::nullopt), event_line_);
    } else if (path_ == "/log" && !has_events_) {
      throw BadRecord{"this is no OCEL log: it has no <events>", "for a log of traces, give --format xes"};
    }
    path_.resize(parents_.back());
    parents_.pop_back();
  }

 private:
  static std::string_view require_id(const XmlElement& element) {
    if (const auto id = element.find("id")) return *id;
    throw BadRecord{"the element " + quote(element.name) + " has no 'id', as in the XML of OCEL 1.0",
                    "export the log as OCEL 2.0, or as JSON"};
  }

  void open_in_event(const XmlElement& element) {
    if (path_ == "/log/events/event/attributes") {
      event_->open(Value::Kind::object, "attributes");
    } else if (path_ == "/log/events/event/attributes/attribute") {
      attribute_name_ = element.require("name");
      attribute_text_ = element.find("value").value_or("");
    } else if (path_ == "/log/events/event/objects") {
      event_->open(Value::Kind::list, "relationships");
    } else if (std::string_view(path_).substr(0, parents_.back()) == "/log/events/event/objects") {
      // Tools differ on the name of this element.
      event_->add(Value::Kind::text, {}, element.require("object-id"));
    }
  }

  OcelTable& table_;
  std::string path_;
  std::vector<std::size_t> parents_;                                  ///< The lengths of their paths.
  std::map<std::pair<std::string, std::string>, std::string> types_;  ///< By event type and attribute.
  std::string event_type_;
  std::optional<OwnedValues> event_;
  std::uint64_t event_line_ = 0;
  std::optional<std::string> attribute_name_;
  std::string attribute_text_;
  bool has_events_ = false;
};

}  // namespace

void add_ocel_xml(Input& input, Context& context, OcelTable& table) {
  table.begin_file(input.name());
  OcelXml handler(table);
  XmlParser parser(input, context, handler);
  try {
    while (parser.parse_more()) {
    }
  } catch (const BadRecord& bad) {
    throw Error(parser.location(), bad.cause, bad.cut_off ? "copy the file again" : bad.remedy);
  }
}

}  // namespace hearsay::log
