<script setup lang="ts">
import { watch } from 'vue'
import SegmentedControl from '../controls/SegmentedControl.vue'
import { useViews } from '../stores/views'
import { page, setupsShown } from './page'
import ResultsPanel from './results/ResultsPanel.vue'
import LeftTests from './setup/LeftTests.vue'
import TestSetup from './setup/TestSetup.vue'
import TestSession from './TestSession.vue'

const PAGES = [
  { value: 'setup', label: 'New test' },
  { value: 'results', label: 'Results' },
] as const

const views = useViews()
watch(
  () => views.test.finishedRunId,
  (id) => {
    if (id !== null) page.value = 'results'
  },
)
watch(
  () => views.test.setupsOpened,
  (count) => {
    if (count !== setupsShown.value) page.value = 'setup'
    setupsShown.value = count
  },
  { immediate: true },
)
</script>

<template>
  <TestSession v-if="views.test.session" :session="views.test.session" />
  <div v-else class="paged" :class="{ hasLeft: views.test.left.length > 0 }">
    <nav>
      <SegmentedControl
        label="Test page"
        :options="PAGES"
        :model-value="page"
        @update:model-value="page = $event"
      />
      <p class="dim ellipsis">Did it help? Blind tests, in shuffled order and matched in loudness.</p>
    </nav>
    <LeftTests v-if="views.test.left.length > 0" />
    <TestSetup v-if="page === 'setup'" />
    <ResultsPanel v-else />
  </div>
</template>

<style scoped>
.paged.hasLeft {
  grid-template-rows: 36px auto minmax(0, 1fr);
}
</style>
