<script setup lang="ts">
import type { ResultTable } from '../../../shared/listening/scoring-result'

defineProps<{ table: ResultTable }>()
</script>

<template>
  <section>
    <h3 class="heading">{{ table.title }}</h3>
    <div class="scroll">
      <table class="figures" :aria-label="table.title">
        <thead>
          <tr>
            <th v-for="(column, index) in table.columns" :key="index" scope="col" class="dim small">
              {{ column }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="([name, ...cells], row) in table.rows" :key="row">
            <th scope="row">{{ name.text }}</th>
            <td v-for="(cell, index) in cells" :key="index">
              {{ cell.text }}
              <span v-if="cell.interval" class="interval dim" title="95% confidence interval">{{
                cell.interval
              }}</span>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <p v-if="table.note" class="dim small">{{ table.note }}</p>
  </section>
</template>

<style scoped>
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
p {
  margin-top: 4px;
}
</style>
