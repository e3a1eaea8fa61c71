<script setup lang="ts">
/** Compares two conditions of the user's choice. */
import { computed } from 'vue'
import SelectBox from '../../controls/SelectBox.vue'
import ComparisonList from './ComparisonList.vue'
import { useResults } from './store'
import { unbroken } from './words'

const results = useResults()
const SIDES = ['Condition to compare', 'Condition to compare it with']
const options = computed(() => results.comparable.map((name) => ({ value: name, label: name })))
const NONE = { value: '', label: 'Choose…' }
</script>

<template>
  <section class="pair" aria-label="Compare any two">
    <div class="row">
      <h3 class="heading">Compare any two</h3>
      <template v-for="(label, side) in SIDES" :key="side">
        <span v-if="side > 0" class="dim small">with</span>
        <SelectBox
          class="box"
          :label
          :options="[NONE, ...options]"
          :value="results.names[side]"
          @change="results.pick(side, $event)"
        />
      </template>
    </div>
    <div v-if="results.pairResult" class="finding" role="status">
      <ComparisonList :comparisons="results.pairResult.comparisons" />
      <p class="dim small">{{ unbroken(results.pairResult.note) }}</p>
    </div>
  </section>
</template>

<style scoped>
.pair,
.finding {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
  max-width: 820px;
}
h3 {
  flex: none;
}
.box {
  flex: 0 1 200px;
  min-width: 0;
}
</style>
