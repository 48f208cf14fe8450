<template>
  <main class="phases">
    <div class="row top">
      <select v-model="output" aria-label="Show">
        <option value="cooperation">Cooperation (Fig. 1)</option>
        <option v-for="each in state.words.strategies" :key="each.name" :value="each.name">{{ each.words }} (Fig. 2)</option>
      </select>
      <colour-ramp :colours="state.words.ramp" low="0%" high="100%"></colour-ramp>
      <template v-if="state.job">
        <progress :value="state.job.progress ?? 0" aria-label="Progress of the map"></progress>
        <span role="status">{{ state.job.progress === null ? "Queued…" : "Computing…" }}</span>
        <button @click="send('cancel')">Cancel</button>
      </template>
      <template v-else>
        <button v-if="!state.isShipped" @click="send('paper')">The paper's map</button>
        <button :aria-expanded="showsSettings" @click="showsSettings = !showsSettings">Settings</button>
        <button class="primary" @click="send('compute')">Compute my map</button>
      </template>
    </div>
    <more-settings v-if="showsSettings" :fields="state.words.fields" :settings="state.settings" :send="send"></more-settings>

    <p><b>On the lattice.</b> {{ state.label }} Click a cell to replay a run.</p>
    <div class="maps">
      <figure v-for="(rule, place) in rules" :key="rule.name">
        <h2>{{ rule.title }}</h2>
        <live-chart :spec="state.words.charts.map" :sources="simulated[place]" @pick="replay"
                    :label="`Simulated map for ${rule.title}`"></live-chart>
      </figure>
    </div>
    <p><b>Well mixed, as predicted by </b>
      <select v-if="theories" :value="theory" @change="chosen = $event.target.value" aria-label="Theory">
        <option v-for="(cells, title) in theories" :key="title">{{ title }}</option>
      </select></p>
    <div class="maps">
      <figure v-for="(rule, place) in rules" :key="rule.name">
        <h2 class="on-phones">{{ rule.title }}</h2>
        <live-chart :spec="state.words.charts.map" :sources="predicted[place]" @pick="replay"
                    :label="`Predicted map for ${rule.title}`"></live-chart>
      </figure>
    </div>

    <div class="row lookup" role="group" aria-label="Look up a cell">
      <select v-model="cell.rule" aria-label="Rule">
        <option v-for="rule in rules" :key="rule.name" :value="rule.name">{{ rule.title }}</option>
      </select>
      <select v-for="[name, symbol] in [['benefit', 'b'], ['intolerance', 'H0']]" :key="name" v-model="cell[name]" :aria-label="name">
        <option v-for="value in new Set(cells.map((each) => each[name]))" :key="value" :value="value">{{ symbol }} = {{ value }}</option>
      </select>
      <span role="status">Lattice <b>{{ valueIn(cells) }}</b>, theory <b>{{ valueIn(theories?.[theory]) }}</b></span>
      <a ref="replay" class="button" :href="link(cell)">Replay in the Lab</a>
    </div>
  </main>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  data() {
    return { output: "cooperation", chosen: null, showsSettings: false, cell: { rule: "shunning", benefit: 9, intolerance: 0.2 } };
  },
  computed: {
    rules() { return this.state.words.rules.slice(0, 4); },
    cells() { return this.state.cells; },
    theories() { return this.state.theories; },
    theory() { return this.theories?.[this.chosen] ? this.chosen : Object.keys(this.theories ?? {})[0]; },
    simulated() { return this.byRule(this.cells); },
    predicted() { return this.byRule(this.theories?.[this.theory] ?? []); },
  },
  mounted() { this.send("paper"); },
  methods: {
    byRule(cells) {
      return this.rules.map(({ name }) => ({
        rows: cells.filter((cell) => cell.rule === name).map((cell) => ({ ...cell, value: cell[this.output] })),
      }));
    },
    valueIn(cells) {
      const found = cells?.find((each) => Object.keys(this.cell).every((name) => each[name] === this.cell[name]));
      return found ? `${Math.round(100 * found[this.output])}%` : "…";
    },
    link(cell) {
      const query = new URLSearchParams(this.state.replay);
      for (const name of Object.keys(this.cell)) query.set(name, cell[name]);
      return `/?${query}`;
    },
    async replay({ rule, benefit, intolerance }) {
      if (!rule) return;
      this.cell = { rule, benefit, intolerance };
      await this.$nextTick();
      this.$refs.replay.click();
    },
  },
};
</script>
