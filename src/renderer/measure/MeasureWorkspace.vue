<script setup lang="ts">
import { useViews } from '../stores/views'
import '../trial/trial.css'
import './measure.css'
import MeasureGuide from './MeasureGuide.vue'
import MeasureResults from './MeasureResults.vue'
import MeasureStart from './MeasureStart.vue'

const views = useViews()
</script>

<template>
  <MeasureGuide v-if="views.measure.session" :session="views.measure.session" />
  <MeasureResults v-else-if="views.measure.measurement" :measurement="views.measure.measurement" />
  <MeasureStart v-else />
</template>
