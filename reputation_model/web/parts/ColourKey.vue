<!-- The legend: the strategies in plain words, with their shares if there is one frame. -->
<template>
  <ul class="key">
    <li v-for="each in strategies" :key="each.name">
      <i :style="{ background: each.colour }"></i>
      <span>{{ each.words }} <small>{{ each.name.toUpperCase() }}
        <b v-if="frame">{{ Math.round(100 * frame[each.name]) }}%</b></small></span>
    </li>
    <li v-if="dashes"><i class="dashes"></i><span>Cooperation <small>turns that end in a gift</small></span></li>
  </ul>
</template>

<script>
module.exports = { props: { strategies: Array, frame: Object, dashes: Boolean } };
</script>
