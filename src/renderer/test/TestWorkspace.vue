<script setup lang="ts">
import { watch } from 'vue'
import SegmentedControl from '../controls/SegmentedControl.vue'
import { useViews } from '../stores/views'
import { page } from './page'
import ResultsPanel from './results/ResultsPanel.vue'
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
</script>

<template>
  <TestSession v-if="views.test.session" :session="views.test.session" />
  <div v-else class="paged">
    <nav>
      <SegmentedControl
        label="Test page"
        :options="PAGES"
        :model-value="page"
        @update:model-value="page = $event"
      />
      <p class="dim ellipsis">Did it help? Blind tests, in shuffled order and matched in loudness.</p>
    </nav>
    <TestSetup v-if="page === 'setup'" />
    <ResultsPanel v-else />
  </div>
</template>
