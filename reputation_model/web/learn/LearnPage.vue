<!-- The lesson, in the app and in its own file. It loads what Python played, and keeps the answers.

     A step's view is given its `content` for one place, its `answers` (the fields of step.py), and
     `remember(changes, note)`. A note is a line on the student's sheet of results. If the view has
     a method `forward`, a presenter's clicker calls it, and goes to the next step on false. -->
<template>
  <main :class="['learn', { 'with-sheet': sheet }]">
    <h1 ref="title" tabindex="-1">{{ sheet ? "Print or hand in" : step.title }}</h1>
    <p v-if="state.lesson.caveat" class="caveat">{{ state.lesson.caveat }}</p>
    <learn-sheets :key="restarts" :kind="sheet" :steps="steps" :notes="notes" :source="state.lesson.source"
                  :solutions="parts['solutions 0']?.solutions" @show="show"></learn-sheets>
    <template v-if="!sheet">
      <component v-if="shown?.topic === topic" :is="step.view" ref="view" :key="`${topic} ${restarts}`"
                 :content="shown.content" :answers="shown.answers" :remember="remember"></component>
      <div v-else class="learn-loading"></div>
      <div class="learn-tools">
        <button title="The worksheet, its answers, or your results" @click="show('worksheet')">Print</button>
        <button v-if="!state.isFile" title="The whole lesson as one file, which needs no server" @click="send('download')">
          Download <progress v-if="state.exported !== null" :value="state.exported" aria-label="Making the lesson’s file"></progress>
        </button>
        <button @click="startAgain" @blur="asksToForget = false">{{ asksToForget ? "Forget all answers?" : "Start again" }}</button>
      </div>
      <nav class="learn-steps" aria-label="Steps">
        <button :disabled="number === 0" @click="move(-1)">Back</button>
        <ol>
          <li v-for="(each, n) in steps" :key="each.topic">
            <button :aria-current="n === number ? 'step' : null" :title="each.title"
                    :aria-label="`${n + 1}: ${each.title}`" @click="open(each.topic)">{{ n + 1 }}</button>
          </li>
        </ol>
        <select :value="topic" aria-label="Go to step" @change="open($event.target.value)">
          <option v-for="(each, n) in steps" :key="each.topic" :value="each.topic">{{ n + 1 }}. {{ each.title }}</option>
        </select>
        <button v-if="number < steps.length - 1" :class="{ primary: isAnswered }" @click="move(1)">Next</button>
        <button v-else-if="state.isFile" class="primary" @click="show('results')">Hand in</button>
        <a v-else class="button primary" :href="$shell.link('', 'benefit=4&seed=1')">Lab</a>
      </nav>
    </template>
  </main>
</template>

<script>
// Whatever the browser kept may have been changed, or come from another version of the lesson.
function checked(value, { first, most }) {
  const fits = (each, least) => Number.isInteger(each) && each >= Math.min(least, 0) && each <= most;
  if (!Array.isArray(first)) return fits(value, first) ? value : first;
  const isWhole = Array.isArray(value) && value.length === first.length;
  return isWhole && value.every((each, n) => fits(each, first[n])) ? value : first;
}

function notesIn(saved) {
  const isNote = (note) => ["question", "answer", "outcome"].every((name) => typeof note?.[name] === "string");
  return Array.isArray(saved?.notes) ? saved.notes.filter(isNote) : [];
}

// The reverse of packing.py. Each world's `lattices` becomes its shades, frame after frame.
async function unpacked(packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const [content, lattices] = await new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"))).json();
  if (!lattices) return content;
  const { distances, counts, text } = lattices, runLength = distances.at(-1), powers = [1, 3, 9, 27];
  let total = 0;
  const nextOfGroup = counts.map((count) => (total += count) - count);
  const squares = new Uint8Array(runLength + total);  // the first run is preceded by zeros
  for (let square = runLength; square < squares.length; square++) {
    let group = 0;
    for (let n = 0; n < distances.length; n++) group = 3 * group + squares[square - distances[n]];
    const place = nextOfGroup[group]++;
    squares[square] = Math.floor((text.charCodeAt(place >> 2) - 40) / powers[place % 4]) % 3;
  }
  for (const world of content.worlds) world.lattices = squares.subarray((world.lattices + 1) * runLength, (world.lattices + 2) * runLength);
  return content;
}

module.exports = {
  props: ["state", "send"],
  provide() { return { page: this }; },
  data() {
    return { topic: this.state.topic, answers: null, parts: Object.freeze({}), shown: null, sheet: null, asksToForget: false, restarts: 0 };
  },
  computed: {
    steps() { return this.state.lesson.steps; },
    number() { return this.steps.findIndex((each) => each.topic === this.topic); },
    step() { return this.steps[this.number]; },
    notes() { return this.sheet === "results" ? this.steps.map((each) => this.notesOf(each.topic)) : null; },
    isAnswered() { return this.notesOf(this.topic).some((note) => note.outcome); },
    wanted() { return this.sheet === "solutions" ? "solutions 0" : `${this.topic} ${this.answers.place}`; },
  },
  created() {
    this.recall();
    this.$watch("wanted", this.load, { immediate: true });
    // A view keeps its old content and answers until the content for the new place has come.
    this.$watch(() => [this.parts[`${this.topic} ${this.answers.place}`], this.answers], ([content, answers]) => {
      if (content) this.shown = Object.freeze({ topic: this.topic, content, answers });
    });
    addEventListener("keydown", this.onKey);
  },
  unmounted() { removeEventListener("keydown", this.onKey); },
  watch: {
    async "state.part"({ topic, place, packed }) {
      const content = await unpacked(packed);
      this.parts = Object.freeze({ ...this.parts, [`${topic} ${place}`]: content });
    },
    // After a reconnection the server may have another model, or have lost the part it was playing.
    "state.lesson"() {
      this.parts = Object.freeze({});
      this.load();
    },
    "state.linked"({ topic }) { this.open(topic); },
  },
  methods: {
    load() {
      const [topic, place] = this.wanted.split(" ");
      if (!this.parts[this.wanted]) this.send("load", { topic, place: +place }, "load");
    },
    recall() {
      const saved = this.state.stored[this.topic];
      const fields = Object.entries(this.step.fields).map(([name, field]) => [name, checked(saved?.[name], field)]);
      this.answers = Object.freeze({ ...Object.fromEntries(fields), notes: notesIn(saved) });
    },
    remember(changes, note) {
      let { notes } = this.answers;
      if (note) notes = [...notes.filter((each) => each.place !== note.place), note];
      this.answers = Object.freeze({ ...this.answers, ...changes, notes });
      this.$shell.store({ [this.topic]: this.answers });
    },
    notesOf(topic) { return notesIn(this.state.stored[topic]); },
    async startAgain() {
      this.asksToForget = !this.asksToForget;
      if (this.asksToForget) return;
      this.$shell.store(Object.fromEntries(this.steps.map(({ topic }) => [topic, null])));
      await this.$nextTick();
      this.restarts += 1;
      this.shown = null;
      this.open(this.steps[0].topic);
    },

    open(topic) {
      this.topic = topic;
      this.recall();
      this.send("open", { topic }, "open");
      this.show(null);
      this.$nextTick(this.load);  // if the last try failed
    },
    move(steps) {
      const step = this.steps[this.number + steps];
      if (step) this.open(step.topic);
    },
    show(sheet) {
      const isAnotherSheet = sheet && this.sheet;
      this.sheet = sheet;
      if (isAnotherSheet) return;
      scrollTo(0, 0);
      if (document.activeElement.tagName !== "SELECT") this.$refs.title.focus();
    },
    onKey(event) {
      const steps = { PageDown: 1, PageUp: -1 }[event.key];
      if (!steps || this.sheet || event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
      event.preventDefault();
      if (!event.repeat && !(steps > 0 && this.$refs.view?.forward?.())) this.move(steps);
    },
  },
};
</script>
