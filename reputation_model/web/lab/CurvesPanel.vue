<template>
  <div class="curves">
    <p class="caption"><i class="dashes"></i> Cooperation <b>{{ state.frame.cooperationPercent }}</b>
      <small>The share of turns that end in a gift.</small></p>
    <live-chart class="main" :spec="state.specs.curves" :sources="state.curves"
                :label="`Cooperation and each strategy's share, up to generation ${state.latest}`"></live-chart>
    <template v-for="each in withSources(state.byStrategy)" :key="each.kind">
      <p class="by-strategy">{{ each.title }}
        <span v-for="(strategy, place) in state.settings.strategies" :key="strategy.name">
          <i class="swatch" role="img" :aria-label="strategy.words" :title="strategy.words" :style="{ background: strategy.colour }"></i>
          <b>{{ each.values[place] }}</b></span></p>
      <live-chart class="output" :spec="state.specs[each.kind]" :sources="each.sources"
                  :label="`${each.title} for each strategy, up to generation ${state.latest}`"></live-chart>
    </template>
    <template v-for="each in withSources(state.reporters)" :key="each.title">
      <p>{{ each.title }} <b>{{ each.value }}</b></p>
      <live-chart class="reporter" :spec="state.specs.reporter" :sources="each.sources"
                  :label="`${each.title}, up to generation ${state.latest}`"></live-chart>
    </template>
  </div>
</template>

<script>
module.exports = {
  props: ["state"],
  methods: {
    withSources(charts) { return (charts ?? []).map(({ rows, cursor, ...rest }) => ({ ...rest, sources: { rows, cursor } })); },
  },
};
</script>
