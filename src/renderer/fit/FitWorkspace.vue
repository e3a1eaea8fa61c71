<script setup lang="ts">
import PredictionPanel from './PredictionPanel.vue'
import RankingPanel from './RankingPanel.vue'
import { useViews } from '../stores/views'
import '../trial/trial.css'
import './fit.css'
import FitGuide from './FitGuide.vue'
import FitStart from './FitStart.vue'

const views = useViews()
</script>

<template>
  <FitGuide v-if="views.fit.session" :session="views.fit.session" />
  <div v-else class="fit">
    <aside aria-label="Measured sets"><RankingPanel /></aside>
    <FitStart />
    <aside aria-label="Listener model"><PredictionPanel /></aside>
  </div>
</template>

<style scoped>
.fit {
  display: grid;
  grid-template: minmax(0, 1fr) / var(--columns);
  gap: 1px;
  height: 100%;
}
aside {
  overflow-y: auto;
  background: var(--panel);
}
</style>
