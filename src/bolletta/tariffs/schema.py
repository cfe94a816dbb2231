"""The JSON Schema of an offer file. `python -m bolletta.tariffs.schema` prints what include/ publishes."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from bolletta.tariffs.offer import Offer

_BOUNDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}


class _ForEditors(GenerateJsonSchema):
    def decimal_schema(self, schema: Any) -> JsonSchemaValue:
        return {"type": "number"}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def encode_default(self, dft: Any) -> Any:
        """Decimals as numbers, not as text."""
        return json.loads(json.dumps(dft, default=float))


def offer_schema() -> str:
    schema = Offer.model_json_schema(schema_generator=_ForEditors, ref_template="#/definitions/{model}")
    # A code may be all digits.
    schema["properties"]["code"] = {"type": ["string", "number", "null"]}
    # Editors know draft 7 best.
    schema = {"$schema": "http://json-schema.org/draft-07/schema#", "definitions": schema.pop("$defs"), **schema}
    # Pydantic leaves the bounds of a validated decimal under its own names.
    schema = json.loads(json.dumps(schema), object_hook=lambda node: {_BOUNDS.get(key, key): node[key] for key in node})
    return json.dumps(schema, indent=1, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    print(offer_schema(), end="")
