<template>
  <main class="phases">
    <div class="row top">
      <h1>Phase map</h1>
      <select :value="output" @change="$shell.keep({ output: $event.target.value })" aria-label="Show">
        <option v-for="each in outputs" :key="each.name" :value="each.name">{{ each.words }}</option>
      </select>
      <colour-ramp :colours="state.words.ramp" low="0%" high="100%"></colour-ramp>
      <template v-if="state.isComputing && state.job">
        <progress :value="state.job.progress ?? 0" aria-label="Progress of the map"></progress>
        <span role="status">{{ state.job.progress === null ? "Queued…" : "Computing…" }}</span>
        <button @click="send('cancel')">Cancel</button>
      </template>
      <template v-else>
        <button v-if="!state.isShipped" @click="send('paper')">The paper's map</button>
        <button :aria-expanded="showsMore" @click="showsMore = !showsMore">More</button>
        <button class="primary" @click="send('compute')">Compute my map</button>
      </template>
    </div>
    <more-settings v-if="showsMore" :fields="state.words.fields" :settings="state.settings" :send="send">
      <template #first><rule-set :rule-set="state.ruleSet" :send="send"></rule-set></template>
    </more-settings>
    <context-remark :settings="state.settings" :send="send"></context-remark>
    <p v-if="state.edited" class="caveat">These maps are of the paper's model, without your edit of {{ state.edited }}.
      A replay in the Lab follows the edit.</p>

    <p v-if="state.unlike && !state.isComputing" class="caveat"><b>Simulated,</b> but not with your {{ state.unlike }}.
      Press “Compute my map”.</p>
    <p v-else><b>Simulated.</b> {{ state.label }} Click a cell to replay it.
      <small v-if="state.madeWith">With {{ state.madeWith }}. {{ state.idle }}</small></p>
    <p v-if="state.tooShort" class="caveat">{{ state.tooShort }}</p>
    <div class="maps">
      <figure v-for="(rule, place) in rules" :key="rule.name">
        <h2>{{ rule.title }}</h2>
        <live-chart :spec="state.spec" :sources="simulated[place]" @pick="replay"
                    :label="`Simulated map for ${rule.title}. ${told(simulated[place])}`"></live-chart>
      </figure>
    </div>
    <p v-if="theory || !reasons"><b>Well mixed, as predicted by </b>
      <select v-if="theory" :value="theory" @change="$shell.keep({ theory: $event.target.value })" aria-label="Theory">
        <option v-for="(_, title) in state.theories" :key="title">{{ title }}</option>
      </select> <small>{{ theory ? reasons : "the theory, which is being worked out…" }}</small></p>
    <p v-else class="caveat">No theory is shown. {{ reasons }}</p>
    <div v-if="theory || !reasons" class="maps">
      <figure v-for="(rule, place) in rules" :key="rule.name">
        <h2 class="on-phones">{{ rule.title }}</h2>
        <live-chart :spec="state.spec" :sources="predicted[place]" @pick="replay"
                    :label="`Predicted map for ${rule.title}. ${told(predicted[place])}`"></live-chart>
      </figure>
    </div>

    <div class="row lookup" role="group" aria-label="Look up a cell">
      <select :value="cell.rule" @change="choose({ rule: $event.target.value })" aria-label="Rule">
        <option v-for="rule in rules" :key="rule.name" :value="rule.name">{{ rule.title }}</option>
      </select>
      <select v-for="[name, symbol] in [['benefit', 'b'], ['intolerance', 'H0']]" :key="name" :aria-label="name"
              :value="cell[name]" @change="choose({ [name]: +$event.target.value })">
        <option v-for="value in new Set(state.cells.map((each) => each[name]))" :key="value" :value="value">{{ symbol }} = {{ value }}</option>
      </select>
      <span role="status">Simulated <b>{{ valueIn(state.lattice) }}</b><template v-if="theory">, theory <b>{{ valueIn(state.theories[theory]) }}</b></template></span>
      <a class="button" :href="$shell.link('', queryOf(cell))">Replay in the Lab</a>
    </div>
  </main>
</template>

<script>
const AXES = ["rule", "benefit", "intolerance"];

module.exports = {
  props: ["state", "send"],
  data() { return { showsMore: false }; },
  computed: {
    rules() { return this.state.rules; },
    outputs() {
      const figure = (number) => (this.state.isShipped ? ` (Fig. ${number})` : "");
      const shares = this.state.strategies.map(({ name, words }) => ({ name, words: words + figure(2) }));
      return [{ name: "cooperation", words: `Cooperation${figure(1)}` }, ...shares];
    },
    column() { return Math.max(0, this.outputs.findIndex((each) => each.name === this.state.kept.output)); },
    output() { return this.outputs[this.column].name; },
    theory() {
      const titles = Object.keys(this.state.theories);
      return titles.includes(this.state.kept.theory) ? this.state.kept.theory : titles[0];
    },
    reasons() { return this.state.whyNot.join(" "); },
    place() {
      const first = { rule: this.rules[0].name, benefit: 9, intolerance: 0.2 };
      return [this.state.kept.cell, first].map(this.placeOf).find((place) => place >= 0);
    },
    cell() { return this.state.cells[this.place]; },
    cells() { return this.state.cells; },
    lattice() { return this.state.lattice; },
    prediction() { return this.state.theories[this.theory]; },
    simulated() { return this.byRule(this.lattice); },
    predicted() { return this.byRule(this.prediction ?? { values: [] }); },
  },
  methods: {
    byRule({ values, percents }) {
      const rows = values.map((row, place) => ({ ...this.cells[place], value: row[this.column], percent: percents[place][this.column] }));
      return [...new Set(this.cells.map((cell) => cell.rule))].map((rule) => ({ rows: rows.filter((row) => row.rule === rule) }));
    },
    told({ rows }) { return `${rows.filter((row) => row.value > 0.5).length} of ${rows.length} cells are above 50%.`; },
    placeOf(cell) { return this.cells.findIndex((each) => AXES.every((name) => each[name] === cell?.[name])); },
    valueIn({ percents }) { return percents[this.place][this.column]; },
    choose(part) { this.$shell.keep({ cell: { ...this.cell, ...part } }); },
    queryOf(cell) {
      const query = new URLSearchParams(this.state.replay);
      for (const name of AXES) query.set(name, cell[name]);
      return String(query);
    },
    replay({ rule, benefit, intolerance }) {
      if (!rule) return;
      this.choose({ rule, benefit, intolerance });
      this.$shell.go("", this.queryOf({ rule, benefit, intolerance }));
    },
  },
};
</script>
