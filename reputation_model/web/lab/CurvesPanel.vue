<template>
  <div class="curves">
    <p class="caption"><i class="dashes"></i> Cooperation
      <b v-if="state.frame.cooperation !== null">{{ state.frame.cooperationPercent }}</b>
      <small> of turns end in a gift</small></p>
    <live-chart class="main" :spec="state.specs.curves" :sources="state.curves"
                :label="`Cooperation and each strategy's share, up to generation ${state.latest}`"></live-chart>
    <template v-for="each in reporters" :key="each.title">
      <p>{{ each.title }} <b>{{ each.value }}</b></p>
      <live-chart class="reporter" :spec="state.specs.reporter" :sources="each.sources"
                  :label="`${each.title}, up to generation ${state.latest}`"></live-chart>
    </template>
  </div>
</template>

<script>
module.exports = {
  props: ["state"],
  computed: {
    reporters() { return (this.state.reporters ?? []).map(({ rows, cursor, ...rest }) => ({ ...rest, sources: { rows, cursor } })); },
  },
};
</script>
