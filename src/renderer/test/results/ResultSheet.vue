<script setup lang="ts">
import { computed } from 'vue'
import type { TestResult } from '../../../shared/listening/scoring-result'
import { chartOf } from './charts'
import FigureTable from './FigureTable.vue'
import PointPlot from './PointPlot.vue'

const props = defineProps<{ result: TestResult }>()
const VERDICTS = { better: 'Better', worse: 'Worse', undecided: 'Undecided' }
const plots = computed(() =>
  props.result.plots.map((plot) => ({ chart: chartOf(plot), square: plot.kind === 'scatter' })),
)
</script>

<template>
  <article tabindex="0" aria-label="Findings">
    <section aria-label="Verdict" class="verdict">
      <p class="headline">{{ result.headline }}</p>
      <dl v-if="result.comparisons.length > 0">
        <template v-for="({ verdict, sentence }, index) in result.comparisons" :key="index">
          <dt class="small" :class="verdict">{{ VERDICTS[verdict] }}</dt>
          <dd class="dim">{{ sentence }}</dd>
        </template>
      </dl>
    </section>
    <FigureTable v-for="(table, index) in result.tables.slice(0, 1)" :key="index" :table />
    <div v-if="plots.length > 0" class="plots">
      <PointPlot
        v-for="({ chart, square }, index) in plots"
        :key="index"
        :class="{ square }"
        :chart
        :square
      />
    </div>
    <FigureTable v-for="(table, index) in result.tables.slice(1)" :key="index" :table />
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
dl {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  align-items: baseline;
  gap: 3px 10px;
}
dt {
  font-weight: 600;
  white-space: nowrap;
}
.better {
  color: var(--good);
}
.worse {
  color: var(--danger);
}
.plots {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 20px 8px;
}
.plots > :not(.square) {
  grid-column: 1 / -1;
}
</style>
