<script setup lang="ts">
import { computed } from 'vue'
import type { ResultTable } from '../../../shared/listening/scoring/result'
import TermText from '../../controls/TermText.vue'

const props = defineProps<{ table: ResultTable }>()
const MOST_INLINE_INTERVALS = 3

/** For each column, the length of its longest interval. */
const widths = computed(() =>
  props.table.columns.map((_, at) =>
    Math.max(0, ...props.table.rows.map((row) => row[at]?.interval?.length ?? 0)),
  ),
)
const intervals = computed(() => widths.value.filter((width) => width > 0).length)
const inline = computed(() => intervals.value <= MOST_INLINE_INTERVALS)
</script>

<template>
  <section>
    <header>
      <h3 class="heading">{{ table.title }}</h3>
      <span v-if="intervals > 0" class="dim small">With 95% confidence intervals</span>
    </header>
    <div class="scroll">
      <table class="figures" :class="{ inline }" :aria-label="table.title">
        <thead>
          <tr>
            <th v-for="(column, index) in table.columns" :key="index" scope="col" class="dim small">
              <TermText :text="column" />
              <span
                v-if="inline && widths[index] > 0"
                class="interval"
                :style="{ '--width': `${widths[index] - 1}ch` }"
              />
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="([name, ...cells], row) in table.rows" :key="row">
            <th scope="row">{{ name.text }}</th>
            <td v-for="(cell, index) in cells" :key="index">
              {{ cell.text }}
              <span
                v-if="widths[index + 1] > 0"
                class="interval dim"
                :style="{ '--width': `${widths[index + 1] - 1}ch` }"
                >{{ cell.interval }}</span
              >
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <p v-if="table.note" class="dim small">{{ table.note }}</p>
  </section>
</template>

<style scoped>
header {
  display: flex;
  justify-content: space-between;
  align-items: baseline;
  gap: 12px;
}
.scroll {
  overflow-x: auto;
}
table {
  width: 100%;
  margin-top: 4px;
  border-collapse: collapse;
}
th,
td {
  padding: 3px 0 3px 12px;
  font-weight: inherit;
  text-align: right;
  vertical-align: baseline;
}
thead th {
  vertical-align: bottom;
}
.inline thead th:has(.interval) {
  white-space: nowrap;
}
th:first-child {
  min-width: 84px;
  padding-left: 0;
  text-align: left;
  overflow-wrap: anywhere;
}
td {
  white-space: nowrap;
}
tbody tr {
  border-top: 1px solid var(--grid);
}
tbody tr:hover {
  background: var(--raised);
}
.interval {
  display: block;
  font-size: 10px;
  line-height: 1.2;
}
.inline .interval {
  display: inline-block;
  min-width: var(--width);
  margin-left: 3px;
  text-align: left;
}
p {
  margin-top: 4px;
}
</style>
