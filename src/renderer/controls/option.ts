export interface Option<Value> {
  readonly value: Value
  readonly label: string
}

export interface MenuItem {
  readonly label: string
  readonly detail?: string
  readonly disabled?: boolean
  run(): unknown
}
