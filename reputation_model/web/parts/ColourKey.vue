<!-- The legend: the strategies in plain words, with their shares if there is one frame. -->
<template>
  <ul :class="['key', { many: isMany }]">
    <li v-for="each in strategies" :key="each.name">
      <i :style="{ background: each.colour }"></i>
      <span :title="each.words">{{ each.role ? each.words : each.title }} <small>{{ isMany ? "" : each.role }}
        <b v-if="frame">{{ frame.percents[each.name] }}</b></small></span>
    </li>
    <li v-if="dashes"><i class="dashes"></i><span>Cooperation <small v-if="!isMany">turns that end in a gift</small></span></li>
  </ul>
</template>

<script>
module.exports = {
  props: { strategies: Array, frame: Object, dashes: Boolean },
  computed: { isMany() { return this.strategies.some((each) => !each.role); } },
};
</script>
