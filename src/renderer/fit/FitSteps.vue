<script setup lang="ts">
import StepList from '../trial/StepList.vue'

const STEPS = [
  'Headphone EQ',
  'Left and right',
  'Level',
  'Hearing',
  'Head size',
  'Trials',
  'Check and keep',
] as const

defineProps<{ current: (typeof STEPS)[number] }>()
</script>

<template>
  <StepList :steps="STEPS" :current />
</template>
