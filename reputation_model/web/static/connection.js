// The websocket to Solara, which reconnects whenever it drops. It sends the three messages that
// server/messages.py allows, and emits the events "up", "down" (with any reason) and "reply".
const SILENCE_LIMIT = 8000;  // milliseconds; the server sends a heartbeat every two seconds
const [CLOSED, RECONNECTING] = [1000, 4000];  // close codes; after the second, the server keeps the runs

export const randomId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

export class Connection extends EventTarget {
  constructor(root) {
    super();
    Object.assign(this, { root, tab: randomId(), failures: 0, silenceLimit: SILENCE_LIMIT });
    setInterval(() => this.checkSilence(), 1000);
    addEventListener("offline", () => this.isLocal() || this.disconnect());
    addEventListener("online", () => this.socket || this.connect());
    addEventListener("pagehide", () => this.disconnect("", CLOSED));
    this.connect();
  }

  isLocal() { return ["localhost", "127.0.0.1", "[::1]"].includes(this.root.hostname); }

  connect() {
    clearTimeout(this.retry);
    const address = new URL(`jupyter/api/kernels/${this.tab}/channels`, this.root);
    const socket = (this.socket = new WebSocket(address.href.replace("http", "ws")));
    Object.assign(this, { lastReceived: Date.now(), templates: {} });
    socket.onmessage = ({ data }) => this.receive(JSON.parse(data));
    socket.onclose = () => this.disconnect();
    socket.onopen = () => {
      const path = `/?${new URLSearchParams({ root: this.root })}`;
      this.post("comm_open", { comm_id: "control", target_name: "solara.control", data: {} });
      this.post("comm_msg", { comm_id: "control", data: { method: "run", args: { path } } });
    };
  }

  // A lost network does not close the socket, so silence counts as a disconnection. The limit grows
  // each time, because the silence may also be one long message on a slow network.
  checkSilence() {
    if (!this.socket || Date.now() - this.lastReceived < this.silenceLimit) return;
    if (this.screen) this.silenceLimit = Math.min(2 * this.silenceLimit, 60000);
    this.disconnect();
  }

  disconnect(reason = "", code = RECONNECTING) {
    if (!this.socket) return;
    Object.assign(this.socket, { onopen: null, onmessage: null, onclose: null }).close(code);
    this.socket = this.screen = null;
    // The pause is random, so that a whole class does not reconnect in the same instant.
    const pause = Math.min(250 * 2 ** this.failures++, 2000) * (0.5 + Math.random());
    this.retry = setTimeout(() => this.connect(), pause);
    this.emit("down", reason);
  }

  receive({ refusal, content: { comm_id: id, data } = {} }) {
    this.lastReceived = Date.now();
    if (refusal) return this.disconnect(refusal);
    if (data?.state?.template) this.templates[id] = data.state;
    if (data?.method === "finished") {
      const [screen, state] = Object.entries(this.templates).find(([, each]) => each.about) ?? [];
      if (!screen) return this.disconnect("This app has no pages: app.py must set routes = make_app().");
      const { template } = this.templates[state.template.replace("IPY_MODEL_", "")];
      Object.assign(this, { screen, failures: 0, connectedAt: Date.now() });
      this.emit("up", { ...state, template });
    } else if (data?.method === "custom" && id === this.screen) {
      if (Date.now() - this.connectedAt > 60000) this.silenceLimit = SILENCE_LIMIT;
      this.emit("reply", JSON.parse(data.content));
    }
  }

  command(command) {
    const data = { method: "custom", content: { event: "command", data: command } };
    this.post("comm_msg", { comm_id: this.screen, data });
  }

  post(kind, content) {
    const wellFormed = (_, value) => value?.toWellFormed?.() ?? value;  // no half of an emoji
    this.socket.send(JSON.stringify({ header: { msg_type: kind }, content }, wellFormed));
  }

  emit(name, detail) { this.dispatchEvent(new CustomEvent(name, { detail })); }
}
