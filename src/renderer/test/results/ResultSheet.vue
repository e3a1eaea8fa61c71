<script setup lang="ts">
import { computed } from 'vue'
import type { RunsResult } from '../../../shared/listening/scoring/result'
import ComparisonList from './ComparisonList.vue'
import FigureTable from './FigureTable.vue'
import PlotRow from './PlotRow.vue'

const props = defineProps<{ result: RunsResult; abx: boolean }>()
/** A longer table would push the plots out of sight, so it follows them. */
const MOST_LEADING_ROWS = 8

const leading = computed(() => (props.result.tables[0]?.rows.length <= MOST_LEADING_ROWS ? 1 : 0))
const plotRows = computed(() => {
  const { plots } = props.result
  const wide = plots.filter(({ kind }) => kind !== 'scatter').map((plot) => [plot])
  return [plots.filter(({ kind }) => kind === 'scatter'), ...wide].filter((row) => row.length > 0)
})
</script>

<template>
  <article tabindex="0" aria-label="Findings">
    <section aria-label="Verdict" class="verdict">
      <p class="headline">{{ result.headline }}</p>
      <p v-for="warning in result.warnings" :key="warning" class="note" role="note">{{ warning }}</p>
      <ComparisonList :comparisons="result.comparisons" :abx />
      <slot />
    </section>
    <slot name="pair" />
    <FigureTable v-for="(table, index) in result.tables.slice(0, leading)" :key="index" :table />
    <FigureTable v-for="table in result.listeners" :key="table.title" :table />
    <PlotRow v-for="(plots, index) in plotRows" :key="index" :plots />
    <FigureTable v-for="(table, index) in result.tables.slice(leading)" :key="index" :table />
    <slot name="end" />
    <section v-if="result.notes.length > 0" class="notes">
      <h3 class="heading">Method and limits</h3>
      <p v-for="note in result.notes" :key="note" class="dim small">{{ note }}</p>
    </section>
  </article>
</template>

<style scoped>
article {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: start;
  gap: 20px;
  padding: 2px 12px 16px;
  overflow-y: auto;
  scrollbar-gutter: stable;
  user-select: text;
}
.verdict,
.notes {
  display: grid;
  gap: 6px;
  max-width: 820px;
  overflow-wrap: anywhere;
}
.headline {
  font-size: 15px;
  font-weight: 550;
}
</style>
