// A user's text enters the page only as text nodes, never as markup.

const TYPING_PAUSE_MS = 150;
const byId = (id) => document.getElementById(id);
const explanations = new WeakMap();
let latest = 0;
let timer;

function element(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

async function post(path, body) {
  const headers = { "Content-Type": "application/json" };
  if (byId("key").value) headers.Authorization = `Bearer ${byId("key").value}`;
  const response = await fetch(path, { method: "POST", headers, body: JSON.stringify(body) });
  if (response.status === 401) byId("key-field").hidden = false;
  const reply = await response.json();
  if (!response.ok) throw new Error(reply.detail);
  return reply;
}

async function update() {
  const turn = ++latest;
  const request = { text: byId("text").value, model: byId("model").value || null, tokens: byId("tokens").value };
  try {
    const marks = await post("playground/explain", request);
    const reply = await post("split", request);
    if (turn === latest) show(draw(request.text, reply.sentences, marks), summarise(reply), "");
  } catch (error) {
    if (turn === latest) show("", "", error.message);
  }
}

function show(result, summary, error) {
  byId("result").replaceChildren(result);
  byId("summary").textContent = summary;
  Object.assign(byId("error"), { textContent: error, hidden: !error });
  byId("tip").hidden = true;
}

function summarise({ sentences, model }) {
  const count = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;
  const tokens = sentences.reduce((sum, sentence) => sum + sentence.tokens.length, 0);
  return `${count(sentences.length, "sentence")} · ${count(tokens, "token")} · ${model}`;
}

function draw(text, sentences, marks) {
  const characters = Array.from(text); // offsets count code points
  const markAt = new Array(characters.length);
  for (const mark of marks) markAt.fill(mark, mark.start, mark.end);

  // A mark such as `?!»` may cross tokens, so each stretch of text wraps its own share of it.
  function appendText(parent, start, end) {
    for (let stop = start; start < end; start = stop) {
      while (stop < end && markAt[stop] === markAt[start]) stop++;
      const piece = characters.slice(start, stop).join("");
      parent.append(markAt[start] ? drawMark(markAt[start], piece) : piece);
    }
    return parent;
  }

  function appendSpans(parent, start, end, spans, drawSpan) {
    for (const span of spans) {
      appendText(parent, start, span.start).append(drawSpan(span));
      start = span.end;
    }
    return appendText(parent, start, end);
  }

  function drawToken({ start, end, kind, norm, lemma, tag }) {
    const node = appendText(element("span", "token"), start, end);
    node.title = [kind, norm, lemma, tag].filter(Boolean).join(" · ");
    return node;
  }

  const drawSentence = ({ start, end, tokens }) =>
    appendSpans(element("span", "sentence"), start, end, tokens, drawToken);
  return appendSpans(document.createDocumentFragment(), 0, characters.length, sentences, drawSentence);
}

function drawMark(mark, piece) {
  const node = Object.assign(element("span", "mark", piece), { tabIndex: 0, title: "" });
  node.classList.toggle("boundary", mark.boundary);
  node.classList.toggle("break", !piece.trim());
  node.setAttribute("aria-describedby", "tip");
  explanations.set(node, mark);
  return node;
}

function describe({ boundary, score, override, rules }) {
  const verdict = element("strong", "", boundary ? "Ends a sentence" : "Does not end a sentence");
  const parts = [element("div", "", verdict, ` · score ${score.toFixed(3)}`)];
  if (override) parts.push(element("div", "", `Decided by the override ${override}`));
  const head = element("tr", "", ...["rule", "value", "weight"].map((title) => element("th", "", title)));
  const rows = rules.map(([rule, value, weight]) => {
    const signed = element("td", weight > 0 ? "for" : "against", (weight > 0 ? "+" : "") + weight.toFixed(2));
    return element("tr", "", element("td", "", rule), element("td", "", String(value)), signed);
  });
  return rows.length ? [...parts, element("table", "", head, ...rows)] : parts;
}

function showTip({ target }) {
  const tip = byId("tip");
  tip.hidden = !explanations.has(target);
  if (tip.hidden) return;
  tip.replaceChildren(...describe(explanations.get(target)));
  const box = target.getClientRects()[0];
  const fitsBelow = box.bottom + tip.offsetHeight + 16 < innerHeight;
  tip.style.left = `${Math.max(8, Math.min(box.left, innerWidth - tip.offsetWidth - 24))}px`;
  tip.style.top = `${fitsBelow ? box.bottom + 8 : box.top - tip.offsetHeight - 8}px`;
}

document.addEventListener("mouseover", showTip);
document.addEventListener("focusin", showTip);
document.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(update, TYPING_PAUSE_MS);
});

update();
const { models } = await (await fetch("health")).json();
byId("model").append(...models.map(({ name }) => new Option(name)));
