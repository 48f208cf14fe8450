<!-- A gift, or with `refused` the lack of one. -->
<template>
  <svg class="coin" viewBox="0 0 40 40" aria-hidden="true">
    <g v-if="refused" fill="#fff" stroke="#566070" stroke-width="4" stroke-linecap="round">
      <circle cx="20" cy="20" r="17"></circle>
      <path d="M8 32L32 8"></path>
    </g>
    <g v-else stroke="#8a5a00" stroke-linejoin="round">
      <circle cx="20" cy="20" r="17.5" fill="#ffb92e" stroke-width="3"></circle>
      <path d="M20 9l3.3 7l7.5 1l-5.5 5.2l1.4 7.5L20 26l-6.7 3.7l1.4-7.5L9.2 17l7.5-1z" fill="#fff3c4" stroke-width="1.2"></path>
    </g>
  </svg>
</template>

<script>
module.exports = { props: { refused: Boolean } };
</script>
