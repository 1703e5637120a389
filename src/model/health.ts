export interface HealthQuestions {
}
