// The TextMate grammar, run by the tokenizer that comes with VS Code.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import * as path from "node:path";
import { test } from "node:test";

const require = createRequire(path.join(process.env.CODE_SERVER, "../../../lib/vscode/"));
const [textmate, oniguruma] = [require("vscode-textmate"), require("vscode-oniguruma")];
const read = (file) => fs.readFileSync(new URL(file, import.meta.url), "utf8");

await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const grammar = await new textmate.Registry({
  onigLib: oniguruma,
  loadGrammar: () => JSON.parse(read("../syntaxes/srml.tmLanguage.json")),
}).loadGrammar("source.srml");

const WORDS = {
  "keyword.control.srml":
    "const type define for in if then else skip any worth maximize concept profile strategy remembers",
  "support.type.srml": "bool",
  "support.function.temporal.srml": "R W",
  "support.function.builtin.srml": "forall exists count sum min max abs wins payoff",
  "constant.language.srml": "core",
};

/** Gives the scopes that a word has anywhere in a model. */
function scopesIn(name) {
  const found = [];
  let stack = textmate.INITIAL;
  for (const line of read(`../../../tests/editor-models/${name}.srml`).split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    for (const { startIndex, endIndex, scopes } of tokens)
      found.push({ text: line.slice(startIndex, endIndex).replace("'", ""), scope: scopes.at(-1) });
  }
  return (word) => [...new Set(found.filter((it) => it.text === word).map((it) => it.scope))];
}

test("the words of a typed model are keywords", () => {
  const scopesOf = scopesIn("keywords");
  for (const [scope, words] of Object.entries(WORDS))
    for (const word of words.split(" ")) assert.deepEqual(scopesOf(word), [scope], word);
  assert.deepEqual(scopesOf("12"), ["constant.numeric.srml"]);
  assert.deepEqual(scopesOf("begin"), ["entity.name.label.srml"]);
  for (const name of ["Flag", "steady"])
    assert.deepEqual(scopesOf(name), ["entity.name.type.srml"], name);
  for (const operator of ["..", "<=", "!=", "+"])
    assert.deepEqual(scopesOf(operator), ["keyword.operator.expression.srml"], operator);
});

test("the same words are variables in a plain model", () => {
  const scopesOf = scopesIn("names");
  for (const word of Object.values(WORDS).join(" ").split(" "))
    assert.deepEqual(scopesOf(word), ["variable.other.srml"], word);
  assert.deepEqual(scopesOf("goal"), ["keyword.control.srml"]);
});
