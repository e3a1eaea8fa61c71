<script lang="ts">
import { ref } from 'vue'
import { LAB_PAGES } from './pages'

/** Outlives the component, so the Lab opens on the page where it was left. */
const chosen = ref(LAB_PAGES[0].id)
</script>

<script setup lang="ts">
import { computed, onUnmounted, watch } from 'vue'
import AppIcon from '../controls/AppIcon.vue'
import SegmentedControl from '../controls/SegmentedControl.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'

const OPTIONS = LAB_PAGES.map(({ id, title }) => ({ value: id, label: title }))
const views = useViews()
const page = computed(() => LAB_PAGES.find(({ id }) => id === chosen.value) ?? LAB_PAGES[0])

watch(chosen, (id) => void send('showPage', { page: id }), { immediate: true })
onUnmounted(() => void send('showPage', { page: null }))
</script>

<template>
  <div class="paged">
    <nav>
      <SegmentedControl
        label="Lab page"
        :options="OPTIONS"
        :model-value="chosen"
        @update:model-value="chosen = $event"
      />
      <p class="dim ellipsis">{{ page.summary }}</p>
      <button
        class="button bounce"
        :disabled="!views.transport.programme?.durationSeconds || views.transport.programme.id !== 'activity'"
        @click="send('askForBounce')"
      >
        <AppIcon name="download" />Bounce…
      </button>
    </nav>
    <component :is="page.component" />
  </div>
</template>

<style scoped>
.bounce {
  margin-left: auto;
}
</style>
