/** Solves with a symmetric, positive definite matrix. */
export class Cholesky {
  private readonly size: number

  /** Reads the lower triangle of the square `matrix`, and overwrites it with the factor. */
  constructor(private readonly matrix: Float64Array) {
    const size = (this.size = Math.sqrt(matrix.length))
    for (let row = 0; row < size; row++)
      for (let column = 0; column <= row; column++) {
        const rest = matrix[row * size + column] - this.rowTimes(row, matrix, column * size, column)
        matrix[row * size + column] = column === row ? Math.sqrt(rest) : rest / matrix[column * size + column]
      }
  }

  solve(right: Float64Array): Float64Array {
    const { matrix, size } = this
    const result = right.slice()
    for (let row = 0; row < size; row++)
      result[row] = (result[row] - this.rowTimes(row, result, 0, row)) / matrix[row * size + row]
    for (let row = size - 1; row >= 0; row--) {
      const value = (result[row] /= matrix[row * size + row])
      for (let column = 0; column < row; column++) result[column] -= value * matrix[row * size + column]
    }
    return result
  }

  private rowTimes(row: number, values: Float64Array, start: number, count: number): number {
    const [{ matrix }, first] = [this, row * this.size]
    let sum = 0
    for (let at = 0; at < count; at++) sum += matrix[first + at] * values[start + at]
    return sum
  }
}
