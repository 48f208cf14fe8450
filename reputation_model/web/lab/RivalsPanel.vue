<!-- Who plays, and in what shares. -->
<template>
  <div v-if="state.mix" class="card rivals">
    <h2>Who plays <small>A change starts a new run.</small></h2>
    <label class="switch unit">
      <input type="checkbox" role="switch" :checked="state.mix.hasCounts" @click.prevent="send('count_players', { on: !state.mix.hasCounts })">
      Count in players
    </label>
    <ul>
      <li v-for="(each, place) in state.settings.strategies" :key="each.name" class="row">
        <i class="swatch" :style="{ background: each.colour }"></i>
        <span :title="each.words">{{ each.role ? each.words : each.title }}</span>
        <input type="text" inputmode="decimal" maxlength="8" :aria-label="`Starting share of ${each.words}, in ${state.mix.hasCounts ? 'players' : 'percent'}`"
               :value="typed[each.name] ?? state.mix.amounts[place]" @input="typed[each.name] = $event.target.value"
               @change="share(each.name)">{{ state.mix.hasCounts ? "" : "%" }}
        <button :disabled="!state.mix.removable.includes(each.name)" :aria-label="`Remove ${each.words}`"
                @click="send('remove', { strategy: each.name })">×</button>
      </li>
    </ul>
    <div v-if="state.mix.absent.length" class="row absent">
      <button v-for="each in state.mix.absent" :key="each.name" @click="send('add', { strategy: each.name })">+ {{ each.words }}</button>
    </div>
    <h2>A rival <small>judges records its own way.</small></h2>
    <strategy-designer :class="{ overridden: otherRule }" v-model="design" :actions="state.settings.actions"></strategy-designer>
    <label class="row other-rule">Or by another rule
      <input type="text" list="leading-eight" placeholder="L1, GBGG-GBGB" maxlength="20" spellcheck="false" v-model.trim="otherRule">
    </label>
    <datalist id="leading-eight"><option v-for="name in state.words.leadingEight" :key="name" :value="name"></option></datalist>
    <context-remark :settings="state.settings" :send="send"></context-remark>
    <button class="primary" @click="send('add', { strategy: `${rule.name}@${design.intolerance}` })">
      Add {{ rule.title }} @ {{ design.intolerance }}</button>
  </div>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  data() { return { design: { rule: "GBBG", intolerance: 0.5 }, otherRule: "", typed: {}, done: [] }; },
  computed: {
    rule() {
      const designed = this.state.words.rules.find((each) => each.letters === this.design.rule);
      return this.otherRule ? { name: this.otherRule, title: this.otherRule } : designed;
    },
  },
  watch: { "design.rule"() { this.otherRule = ""; } },
  methods: {
    async share(strategy) {
      const before = this.done.filter((name) => name !== strategy);
      this.done = before.length + 1 < this.state.settings.strategies.length ? [...before, strategy] : [];
      await this.send("share", { strategy, amount: this.typed[strategy].replace("%", ""), typed: before });
      delete this.typed[strategy];
    },
  },
};
</script>
