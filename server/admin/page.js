// The admin page. Whatever the server says goes into textContent, and never into markup.
"use strict";

const refreshMilliseconds = 1000;
const historyLength = 60;

const byId = (id) => document.getElementById(id);
const cards = new Map();  // By the client session's id.
const loads = [];
let token = sessionStorage.getItem("token") ?? "";
let complaint = "";  // About the operator's last action. It stays until the next.
let latest = null;

const count = new Intl.NumberFormat("en", {notation: "compact", maximumFractionDigits: 1}).format;

function bytes(amount) {
  const units = ["B", "KiB", "MiB", "GiB", "TiB"];
  const power = Math.min(Math.floor(Math.log2(Math.max(amount, 1)) / 10), units.length - 1);
  return `${(amount / 1024 ** power).toFixed(power ? 1 : 0)} ${units[power]}`;
}

function duration(seconds) {
  const [size, unit] = [[86400, "days"], [3600, "h"], [60, "min"]].find(([size]) => seconds >= 2 * size) ?? [1, "s"];
  return `${Math.round(seconds / size)} ${unit}`;
}

// Leaves text that has not changed alone, so that it can be selected.
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function showTrouble(text) {
  setText(byId("trouble"), text);
  byId("trouble").hidden = !text;
}

function setToken(value, cause = "") {
  token = value;
  complaint = cause;
  sessionStorage.setItem("token", value);
}

async function request(path, method = "GET") {
  const used = token;
  const headers = used ? {Authorization: `Bearer ${used}`} : {};
  const response = await fetch(`api/${path}`, {method, headers, signal: AbortSignal.timeout(10000)});
  if (response.ok) return response;
  const {error} = await response.json();
  if (response.status === 401 && used === token) setToken("", `Not signed in: ${error}.`);
  throw Object.assign(new Error(error), {status: response.status});
}

class Card {
  constructor(id) {
    this.id = id;
    this.element = byId("client").content.firstElementChild.cloneNode(true);
    this.image = this.element.querySelector("img");
    this.button = this.element.querySelector("button");
    this.button.onclick = () => confirmEnding(this.session);
    this.rates = {frames: "–", calls: "–"};
    byId("clients").append(this.element);
  }

  field(name) {
    return this.element.querySelector(`[data-field=${name}]`);
  }

  show(session, admin) {
    const elapsed = session.seconds - this.baseline?.seconds;
    if (elapsed > 0.5)
      for (const name in this.rates) this.rates[name] = count((session[name] - this.baseline[name]) / elapsed);
    if (!(elapsed <= 0.5)) this.baseline = session;
    this.session = session;
    const texts = {
      ...this.rates,
      program: session.program || "(no name)",
      tenant: session.tenant,
      origin: `#${session.id} · ${session.cut_off ? "cut off" : session.peer} · ${duration(session.seconds)}`,
      errors: count(session.errors),
      memory: bytes(session.memory_bytes),
      received: bytes(session.bytes_received),
      sent: bytes(session.bytes_sent),
    };
    for (const name in texts) setText(this.field(name), texts[name]);
    this.field("program").title = session.program;
    this.field("errors").classList.toggle("has-errors", session.errors > 0);
    this.button.hidden = !admin;
    const wanted = byId("filter").value.trim().toLowerCase();
    this.element.hidden = !`${session.program}\n${session.tenant}`.toLowerCase().includes(wanted);
    if (!admin) this.setPicture(null, "Pictures need an admin token");
  }

  setPicture(blob, caption) {
    URL.revokeObjectURL(this.image.src);
    if (blob) this.image.src = URL.createObjectURL(blob);
    this.image.hidden = !blob;
    setText(this.field("caption"), blob ? "" : caption);
  }

  // A picture costs its client time, so only those in sight are fetched.
  async fetchPicture() {
    const {top, bottom} = this.element.getBoundingClientRect();
    if (this.fetching || this.element.hidden || bottom < 0 || top > innerHeight) return;
    this.fetching = true;
    try {
      const response = await request(`sessions/${this.id}/picture`);
      const blob = response.status === 200 ? await response.blob() : null;
      if (token && this.element.isConnected) this.setPicture(blob, "No picture");
    } catch {
      if (this.image.hidden && token) this.setPicture(null, "Busy");
    }
    this.fetching = false;
  }

  remove() {
    this.setPicture(null, "");
    this.element.remove();
    cards.delete(this.id);
  }
}

function confirmEnding(session) {
  const dialog = byId("confirmation");
  setText(byId("victim"), `${session.program} (#${session.id})`);
  dialog.returnValue = "";
  dialog.onclose = async () => {
    if (dialog.returnValue !== "end") return;
    complaint = await request(`sessions/${session.id}`, "DELETE").then(() => "", (error) => `Not ended: ${error.message}.`);
    refresh();
  };
  dialog.showModal();
}

function showFigures(status) {
  setText(byId("about"), `${status.version} · ${status.vector_target} · up for ${duration(status.uptime_seconds)}`);
  setText(byId("load"), `${Math.round(status.load * 100)}%`);
  setText(byId("threads"), `of ${status.threads} ${status.threads === 1 ? "thread" : "threads"}`);
  setText(byId("memory"), bytes(status.memory_bytes));
  setText(byId("memory-limit"), `of ${bytes(status.memory_limit_bytes)}`);
  setText(byId("count"), `${status.session_count}`);
  setText(byId("count-limit"), `of ${status.session_limit}`);
  byId("memory-bar").value = status.memory_bytes / status.memory_limit_bytes;
  byId("count-bar").value = status.session_count / status.session_limit;

  if (loads.push(status.load) > historyLength) loads.shift();
  const left = historyLength - loads.length;
  const outline = loads.map((load, index) => `${left + index},${100 - load * 100}`);
  byId("load-history").setAttribute("points", `${left},100 ${outline.join(" ")} ${historyLength - 1},100`);
}

function lockedNote(status) {
  return status.has_admin_tokens ? "Sign in to see them." : "Start the server with --admin-token-file to see them.";
}

function showClients(status) {
  const sessions = status.sessions ?? [];
  const ids = new Set(sessions.map((session) => session.id));
  for (const card of cards.values()) if (!ids.has(card.id)) card.remove();
  for (const session of sessions) {
    if (!cards.has(session.id)) cards.set(session.id, new Card(session.id));
    cards.get(session.id).show(session, status.admin);
  }
  let note = "";
  if (!status.sessions) note = lockedNote(status);
  else if (sessions.length === 0) note = "No client is connected.";
  else if ([...cards.values()].every((card) => card.element.hidden)) note = "No client matches.";
  else if (sessions.length < status.session_count) note = `These are the oldest ${sessions.length}.`;
  setText(byId("clients-note"), note);
}

function showErrors(status) {
  const errors = status.recent_errors ?? [];
  const body = byId("errors");
  while (body.rows.length > errors.length) body.deleteRow(-1);
  errors.forEach((error, index) => {
    const row = body.rows[index] ?? body.insertRow();
    const texts = [`${duration(error.seconds_ago)} ago`, `#${error.session} ${error.program}`, error.call, error.error,
                   error.reason, count(error.count)];
    texts.forEach((text, column) => setText(row.cells[column] ?? row.insertCell(), text));
  });
  byId("error-table").hidden = errors.length === 0;
  setText(byId("errors-note"), !status.recent_errors ? lockedNote(status) : errors.length ? "" : "None.");
}

async function refresh() {
  const used = token;
  try {
    const status = await (await request("status")).json();
    if (used !== token) return;
    latest = status;
  } catch (error) {
    return error.status === 401 && used ? refresh() : showTrouble("The server does not answer. What is shown is out of date.");
  }
  showTrouble(complaint);
  byId("sign-in").hidden = latest.admin || !latest.has_admin_tokens;
  byId("sign-out").hidden = !latest.admin;
  showFigures(latest);
  showClients(latest);
  showErrors(latest);
  if (latest.admin) for (const card of cards.values()) card.fetchPicture();
}

byId("sign-in").onsubmit = (event) => {
  event.preventDefault();
  const typed = byId("token").value.trim();
  byId("token").value = "";
  if (/^[!-~]+$/.test(typed)) setToken(typed);
  else setToken("", "Not signed in: a token is one word of printable ASCII.");
  refresh();
};
byId("sign-out").onclick = () => {
  setToken("");
  refresh();
};
byId("filter").oninput = () => latest && showClients(latest);

(async function keepRefreshing() {
  if (!document.hidden) await refresh();
  setTimeout(keepRefreshing, refreshMilliseconds);
})();
