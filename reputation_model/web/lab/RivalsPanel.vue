<!-- Who plays, and in what shares. -->
<template>
  <div v-if="state.mix" class="card rivals">
    <h2>Who plays <small>A change starts a new run.</small></h2>
    <ul>
      <li v-for="(each, place) in state.settings.strategies" :key="each.name" class="row">
        <i class="swatch" :style="{ background: each.colour }"></i>
        <span :title="each.words">{{ each.role ? each.words : each.title }}</span>
        <input type="text" inputmode="decimal" maxlength="8" :aria-label="`Starting share of ${each.words}, in percent`"
               :value="typed[each.name] ?? state.mix.percents[place]" @input="typed[each.name] = $event.target.value"
               @change="share(each.name)">%
        <button :disabled="!state.mix.removable.includes(each.name)" :aria-label="`Remove ${each.words}`"
                @click="send('remove', { strategy: each.name })">×</button>
      </li>
    </ul>
    <div v-if="state.mix.absent.length" class="row absent">
      <button v-for="each in state.mix.absent" :key="each.name" @click="send('add', { strategy: each.name })">+ {{ each.words }}</button>
    </div>
    <h2>A rival <small>judges records its own way.</small></h2>
    <strategy-designer v-model="design" :actions="state.settings.actions"></strategy-designer>
    <button class="primary" @click="send('add', { strategy: `${rule.name}@${design.intolerance}` })">
      Add {{ rule.title }} @ {{ design.intolerance }}</button>
  </div>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  data() { return { design: { rule: "GBBG", intolerance: 0.5 }, typed: {}, done: [] }; },
  computed: { rule() { return this.state.words.rules.find((each) => each.letters === this.design.rule); } },
  methods: {
    async share(strategy) {
      const before = this.done.filter((name) => name !== strategy);
      this.done = before.length + 1 < this.state.settings.strategies.length ? [...before, strategy] : [];
      await this.send("share", { strategy, percent: this.typed[strategy].replace("%", ""), typed: before });
      delete this.typed[strategy];
    },
  },
};
</script>
