<script setup lang="ts">
import IconButton from '../controls/IconButton.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'

const views = useViews()
</script>

<template>
  <div v-for="job in views.jobs" :key="job.id" class="job">
    <span class="ellipsis dim small" :title="job.title">{{ job.title }}</span>
    <progress :aria-label="job.title" :value="job.fraction" />
    <IconButton icon="close" :label="`Cancel: ${job.title}`" @click="send('cancelJob', { id: job.id })" />
  </div>
</template>

<style scoped>
/* A job that ends at once never shows. */
.job {
  display: flex;
  align-items: center;
  gap: 6px;
  min-width: 0;
  padding-right: 6px;
  animation: appear 0.15s 0.2s backwards;
}
@keyframes appear {
  from {
    opacity: 0;
  }
}
progress {
  flex: none;
  width: 72px;
  overflow: hidden;
  border-radius: 2px;
}
</style>
