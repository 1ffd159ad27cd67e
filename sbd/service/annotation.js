// A user's text enters the page only as text nodes, never as markup.

const CONTEXT = 400;
const PLOT = { left: 40, right: 385, top: 20, bottom: 155 };
// By the key's place too, so that they work in a Russian layout.
const KEYS = { Y: "yes", N: "no", S: "skip", U: "undo", R: "retrain" };
const byId = (id) => document.getElementById(id);
let state = { turn: -1 };
let answering = false;

async function send(path, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  let problem = "";
  try {
    const response = await fetch(path, body && post);
    const reply = await response.json();
    if (response.status === 409) await send("state");
    if (response.ok) show(reply);
    else problem = reply.detail;
  } catch {
    problem = "sbd annotate does not answer. Start it again: every earlier answer is saved.";
  }
  Object.assign(byId("error"), { textContent: problem, hidden: !problem });
}

// A key that is pressed before the next question shows must not answer it.
async function act(path, fields) {
  if (answering) return;
  answering = true;
  await send(path, { turn: state.turn, ...fields });
  answering = false;
}

async function retrain() {
  byId("retrain").disabled = true;
  byId("retrain-name").textContent = "Retraining…";
  await send("retrain", {});
  byId("retrain").disabled = false;
  byId("retrain-name").textContent = "Retrain";
}

function show(next) {
  state = next;
  const { yes, no, skipped } = state.counts;
  byId("counts").textContent = `${yes} yes · ${no} no · ${skipped} skipped · in ${state.labels}`;
  byId("undo").disabled = !(yes + no + skipped);
  byId("warnings").textContent = state.warnings.map((warning) => `Warning: ${warning}.`).join("\n");
  const words = state.abbreviations.map((word) => `${word}.`).join(" ");
  byId("learned").textContent = words && `Abbreviations learned: ${words}`;
  byId("saved").textContent = state.model
    ? `The model is saved as ${state.model}.`
    : "Retrain after 20 to 50 answers. The next questions come from the new model.";
  showQuestion(state.question);
  showRounds(state.rounds);
}

function showQuestion(question) {
  const { left = "", mark = "", right = "" } = question ?? {};
  const withBreaks = (text) => text.replaceAll("\n", "↵\n");
  const [before, after] = [Array.from(left), Array.from(right)];
  byId("left").textContent = (before.length > CONTEXT ? "… " : "") + withBreaks(before.slice(-CONTEXT).join(""));
  byId("mark").textContent = mark.replaceAll("\n", "↵");
  const lineEnds = "\n".repeat(mark.split("\n").length - 1);
  byId("right").textContent = lineEnds + withBreaks(after.slice(0, CONTEXT).join("")) + (after.length > CONTEXT ? " …" : "");
  byId("context").scrollTop = byId("mark").offsetTop - byId("context").clientHeight / 2;
  byId("prompt").textContent = question ? "Does a sentence end at the mark?" : "No candidates are left.";
  for (const id of ["yes", "no", "skip"]) byId(id).disabled = !question;
}

function showRounds(rounds) {
  byId("progress").hidden = !rounds.length;
  if (!rounds.length) return;
  byId("rounds").replaceChildren();
  for (const [index, { labels, before, after, changed }] of rounds.entries()) {
    const row = byId("rounds").insertRow();
    for (const number of [index + 1, labels, before, after, changed]) row.insertCell().textContent = number;
  }
  byId("method").textContent = rounds.at(-1).on_dev
    ? "Before and after: errors on the dev documents."
    : "Before and after: your labels that the model gets wrong. It was taught them, so for other text give --dev.";
  drawCurve(rounds);
}

function shape(tag, attributes, ...children) {
  const node = document.createElementNS(byId("curve").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function drawCurve(rounds) {
  const { left, right, top, bottom } = PLOT;
  const { on_dev: onDev, labels: widest } = rounds.at(-1);
  const height = (round, which) => (onDev ? round[which] : (100 * round[which]) / round.labels);
  const tallest = Math.ceil(Math.max(1, ...rounds.flatMap((round) => [height(round, "before"), height(round, "after")])));
  const line = (which) => {
    const points = rounds.map((round) => [
      left + ((right - left) * round.labels) / widest,
      bottom - ((bottom - top) * height(round, which)) / tallest,
    ]);
    const dots = points.map(([cx, cy]) => shape("circle", { cx, cy, r: 4 }));
    return shape("g", { class: which }, shape("polyline", { points: points.join(" ") }), ...dots);
  };
  const label = (x, y, anchor, text) => shape("text", { x, y, "text-anchor": anchor }, text);
  const axes = shape(
    "g",
    { class: "axis" },
    shape("polyline", { points: `${left},${top} ${left},${bottom} ${right},${bottom}` }),
    label(left, top - 8, "start", onDev ? "errors" : "errors in 100 labels"),
    label(left - 6, top + 4, "end", tallest),
    label(left - 6, bottom + 4, "end", 0),
    label(right, bottom + 18, "end", `${widest} labels`),
  );
  byId("curve").replaceChildren(axes, line("before"), line("after"));
}

byId("yes").onclick = () => act("answer", { label: true });
byId("no").onclick = () => act("answer", { label: false });
byId("skip").onclick = () => act("answer", { label: null });
byId("undo").onclick = () => act("undo");
byId("retrain").onclick = retrain;
document.addEventListener("keydown", ({ key, code, repeat, ctrlKey, metaKey, altKey }) => {
  const letter = /^[a-z]$/i.test(key) ? key.toUpperCase() : code.replace("Key", "");
  if (KEYS[letter] && !(repeat || ctrlKey || metaKey || altKey)) byId(KEYS[letter]).click();
});

send("state");
