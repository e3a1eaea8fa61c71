<script setup lang="ts">
import type { BlindCheck } from '../../shared/stages/fit'

const SIDES = { before: 'Before', after: 'After' } as const

/** `inside` counts the bursts that were heard inside the head. */
defineProps<{ check: BlindCheck; inside?: Record<keyof typeof SIDES, number> }>()
</script>

<template>
  <table class="figures">
    <thead>
      <tr class="dim">
        <td />
        <th>Mean error</th>
        <th>90° or more off</th>
        <th v-if="inside">Inside the head</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(name, side) in SIDES" :key="side">
        <th scope="row">{{ name }}</th>
        <td>{{ check[side].meanErrorDeg?.toFixed(0).concat('°') ?? 'No trials' }}</td>
        <td>{{ check[side].quadrantErrors }} of {{ check[side].trials }}</td>
        <td v-if="inside">{{ inside[side] }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
th,
td {
  padding: 3px 0;
  font-weight: inherit;
  text-align: right;
}
th[scope='row'] {
  text-align: left;
}
</style>
