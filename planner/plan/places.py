from planner.plan.records import PlanRecords

serve_place = PlanRecords.serve_place
