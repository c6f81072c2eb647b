#include "log/formats/document/json_text.h"

#include "base/json.h"

namespace hearsay::log {

std::string json_text(const Value& value) {
  JsonList list;
  JsonObject object;
  switch (value.kind) {
    case Value::Kind::null: return "null";
    case Value::Kind::boolean:
    case Value::Kind::number: return std::string(value.text);
    case Value::Kind::text: return to_json(value.text);
    case Value::Kind::list:
      for (const Value& element : Children(value)) list.add(RawJson{json_text(element)});
      return list.json();
    case Value::Kind::object: break;
  }
  for (const Value& member : Children(value)) object.add(member.key, RawJson{json_text(member)});
  return object.json();
}

}  // namespace hearsay::log
