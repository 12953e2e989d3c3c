// Finds a number that the server would refuse, while the technician still stands at the gauge.
//
// The rules come with the form, from entry_forms/number_rules.py. Whatever they cannot settle is left to the server,
// so that nothing which it would accept is refused here.

const NUMBER_RULES = JSON.parse(entryForm?.dataset.numberRules ?? '{"exams": {}}');
const WRITTEN_NUMBER = /^([<>]?)=? ?([-+]?) ?([.,]?\d[\d.,]*)(?:e([-+]?\d+))? ?(.*?)[ *!]*$/i;
const WITH_SEPARATORS = /^[1-9]\d{0,2}([.,]\d{2,3})*[.,]\d{3}([.,]\d*)?$/;
const EITHER_WAY = /^[1-9]\d{0,2},\d{3}$/;
/** Other alphabets, a tolerance, and thousands that are set apart by a space. */
const FOR_THE_SERVER = /[^ -~°]|\+\/-|\d[ ']\d{3}/;

/** Return what is left of a word or a unit without case, spaces and punctuation. */
function keyOf(text) {
  return text.toLowerCase().replace(/[^a-z0-9/%]/g, "");
}

/** Return what is wrong with a typed result, or nothing. */
function problemOfResult(text, rule) {
  const words = [...NUMBER_RULES.words, ...rule.words];
  if (!text || text === "<" || FOR_THE_SERVER.test(text) || words.includes(keyOf(text))) return "";
  const written = WRITTEN_NUMBER.exec(text);
  if (written) return problemOfNumber(text, written, rule);
  const [opening] = text.split(/\d/);
  const mayOpenANumber = ["", ...NUMBER_RULES.openings, ...rule.prefixes].includes(keyOf(opening));
  return opening !== text && mayOpenANumber ? "" : `“${text}” is not a number.`;
}

function problemOfNumber(text, [, bound, sign, digits, exponent, rest], rule) {
  const unit = new Map(Object.entries(NUMBER_RULES.units[rule.units])).get(keyOf(rest));
  const isFlagged = NUMBER_RULES.flags.includes(keyOf(rest));
  if (rest && !unit && !isFlagged) return `“${text}” is not a number${rule.unit && ` in ${rule.unit}`}.`;
  if (digits.split(/[.,]/).length > 2) return WITH_SEPARATORS.test(digits) ? "" : `“${text}” is not a number.`;

  const [factor, zero] = unit ?? [1, 0];
  const valueOf = (plain) => Number(((Number(`${sign}${plain}e${exponent ?? 0}`) - zero) * factor).toPrecision(12));
  const [asDecimal, asThousands] = [digits.replace(",", "."), digits.replace(",", "")];
  const [lowest, highest] = rule.range;
  if (!exponent && EITHER_WAY.test(digits) && valueOf(asThousands) <= highest) {
    return `“${text}” could be ${asThousands} or ${asDecimal}. Write one of those.`;
  }
  const value = valueOf(asDecimal);
  if (value === 0 && rule.zeroMeansUntested && !bound && !isFlagged) return "0 means not tested. Leave it empty.";
  return lowest <= value && value <= highest ? "" : `“${text}” is impossible: the range is ${rule.possible}.`;
}

function problemOfField(field) {
  const [kind, exam] = field.name.split(".");
  const rule = kind === "result" && field.matches("input") && NUMBER_RULES.exams[exam];
  return rule ? problemOfResult(field.value.trim().replace(/\s+/g, " "), rule) : "";
}

/** Return the problem of each bad number on the form, by the name of its field. */
function badNumbers() {
  const problems = [...entryForm.querySelectorAll("input")].map((field) => [field.name, problemOfField(field)]);
  return Object.fromEntries(problems.filter(([, problem]) => problem));
}

function unmarkField(field) {
  field.removeAttribute("aria-invalid");
  field.parentNode.querySelector(":scope > small.error")?.remove();
}

function markField(field, problem) {
  unmarkField(field);
  field.setAttribute("aria-invalid", "true");
  field.after(element("small", { class: "error" }, problem));
}

entryForm?.addEventListener("input", ({ target }) => target.hasAttribute("aria-invalid") && unmarkField(target));
entryForm?.addEventListener("change", ({ target }) => {
  const problem = problemOfField(target);
  if (problem) markField(target, problem);
});
