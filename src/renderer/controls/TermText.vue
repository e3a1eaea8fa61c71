<script setup lang="ts">
/** Text whose terms explain themselves. Each is a stop for Tab, so inside a control use `explain` instead. */
import { explain, splitAtTerms } from './glossary'

defineProps<{ text: string }>()
</script>

<template>
  <template v-for="(piece, at) in splitAtTerms(text)" :key="at">
    <span v-if="piece.term" role="term" tabindex="0" v-bind="explain(piece.text)">{{ piece.text }}</span>
    <template v-else>{{ piece.text }}</template>
  </template>
</template>

<style scoped>
span {
  border-radius: 2px;
  outline-offset: 1px;
  cursor: help;
  text-decoration: underline dotted color-mix(in srgb, currentColor 65%, transparent);
  text-underline-offset: 3px;
}
</style>
