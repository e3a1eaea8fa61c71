<script setup lang="ts">
import { computed } from 'vue'
import { EARS } from '../../../shared/hrtf/hrtf-set'
import type { CellDetails } from '../../../shared/quality/details'
import { formatMov, MOV_WORDS } from '../../../shared/quality/mov-words'
import { capitalize } from '../../../shared/words'
import TermText from '../../controls/TermText.vue'

const props = defineProps<{ details: CellDetails }>()
const rows = computed(() =>
  Object.entries(MOV_WORDS).filter(([name]) =>
    EARS.some((ear) => props.details.ears[ear]?.movs[name] !== undefined),
  ),
)
</script>

<template>
  <table class="figures" aria-label="What PEAQ measures">
    <thead>
      <tr>
        <th scope="col"><TermText text="What PEAQ measures (MOVs)" /></th>
        <th v-for="ear in EARS" :key="ear" scope="col" :style="{ color: `var(--${ear})` }">
          {{ capitalize(ear) }}
        </th>
      </tr>
    </thead>
    <tbody v-for="[name, { label, unit, meaning }] in rows" :key="name">
      <tr>
        <th scope="row">
          {{ label }}<span v-if="unit" class="dim">, {{ unit }}</span>
        </th>
        <td v-for="ear in EARS" :key="ear">
          {{ formatMov(name, details.ears[ear]?.movs[name])
          }}<abbr
            v-if="details.ears[ear]?.outOfRange.includes(name)"
            title="Beyond the range that PEAQ was fitted on"
            >*</abbr
          >
        </td>
      </tr>
      <tr>
        <td colspan="3">
          <p class="dim">{{ meaning }} ({{ name }})</p>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
p {
  margin: -2px 0 3px -8px;
  font-size: 10px;
  text-align: left;
}
abbr {
  color: var(--warning);
  text-decoration: none;
}
</style>
