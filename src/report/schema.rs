//! JSON Schemas for exercises and results, generated from the types that read and write them.

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, SchemaGenerator};
use serde_json::{Map, Value, json};

use crate::exercise::keys::{ExerciseKeys, GrammarKeys, QuestionKeys, ScoringKeys};
use crate::grading::results::StudentResult;
use crate::notation::vocabulary::Spellings;
use crate::question::{self, KindVisitor};

const DIALECT: &str = "http://json-schema.org/draft-07/schema#";

/// parsegrade's results.json. Later releases may add fields.
#[derive(JsonSchema)]
#[expect(dead_code, reason = "the document is written a student at a time, and this only describes it")]
struct Results {
    /// The version of this format: 1.
    format: u32,
    /// The exercise's title.
    exercise: String,
    students: Vec<StudentResult>,
}

pub(crate) fn results() -> Value {
    SchemaSettings::draft07().for_serialize().into_generator().into_root_schema_for::<Results>().into()
}

pub(crate) fn exercise() -> Value {
    let mut kinds = Kinds::default();
    question::for_each_kind(&mut kinds);
    let kind = json!({ "properties": { "kind": { "enum": kinds.names } }, "required": ["kind"] });
    let mut question = joined([of::<QuestionKeys>(), of::<ScoringKeys>(), kind]);
    // Which further keys a question may have depends on its kind.
    question["additionalProperties"] = true.into();
    let shared: Map<_, _> = properties(&question).map(|(key, _)| (key.clone(), json!(true))).collect();
    let rule = |(name, keys): (&&str, Value)| {
        let own = joined([json!({ "properties": shared }), keys]);
        json!({ "if": { "properties": { "kind": { "const": name } }, "required": ["kind"] }, "then": own })
    };
    question["allOf"] = kinds.names.iter().zip(kinds.keys).map(rule).collect();
    let tables = json!({
        "properties": {
            "notation": joined([of::<Spellings>()]),
            "grammar": { "type": "object", "additionalProperties": joined([of::<GrammarKeys>()]) },
            "question": { "type": "array", "minItems": 1, "items": question },
        },
        "required": ["question"],
    });
    let mut schema = joined([of::<ExerciseKeys>(), of::<ScoringKeys>(), tables]);
    schema["$schema"] = DIALECT.into();
    schema["title"] = "A parsegrade exercise".into();
    schema
}

#[derive(Default)]
struct Kinds {
    names: Vec<&'static str>,
    keys: Vec<Value>,
}

impl KindVisitor for Kinds {
    fn visit<K: JsonSchema>(&mut self, name: &'static str) {
        self.names.push(name);
        self.keys.push(of::<K>());
    }
}

fn of<T: JsonSchema>() -> Value {
    let settings = SchemaSettings::draft07().with(|settings| settings.inline_subschemas = true);
    SchemaGenerator::new(settings).into_root_schema_for::<T>().into()
}

fn properties(schema: &Value) -> impl Iterator<Item = (&String, &Value)> {
    schema["properties"].as_object().into_iter().flatten()
}

/// One table with the keys of all the parts, and no others.
fn joined<const PARTS: usize>(parts: [Value; PARTS]) -> Value {
    let keys: Map<_, _> =
        parts.iter().flat_map(properties).map(|(key, schema)| (key.clone(), schema.clone())).collect();
    let required: Vec<_> = parts.iter().flat_map(|part| part["required"].as_array()).flatten().collect();
    json!({ "type": "object", "properties": keys, "required": required, "additionalProperties": false })
}
